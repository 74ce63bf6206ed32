package dev.weft.io;

import dev.weft.conf.Settings;

/**
 * The task attempt that reads or writes.
 *
 * @param taskId unique among all attempts of the application
 */
public record IoContext(int partition, long taskId, Settings settings, ClassLoader classLoader) {}
