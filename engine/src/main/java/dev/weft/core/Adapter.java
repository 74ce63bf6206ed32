package dev.weft.core;

/** Gives a user's function another interface. It has no state but that function. */
@Internal
public interface Adapter {}
