package dev.weft.operator;

import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One key, with its values from each input. */
public record Group(@Nullable Object key, List<Collection<Object>> sides) {}
