package dev.weft.operator;

import dev.weft.core.Optional;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** How an outer join shows a side that may be missing. */
@FunctionalInterface
public interface OuterSide extends Serializable {
  /** As the Java API does, in which a null value looks like none. */
  OuterSide OPTIONAL = (present, value) -> Optional.ofNullable(value);

  /** The value is null unless it is present. */
  Object of(boolean present, @Nullable Object value);
}
