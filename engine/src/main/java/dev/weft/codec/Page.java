package dev.weft.codec;

/** Whole records in the first {@code length} bytes of an array that its receiver may keep. */
@SuppressWarnings("ArrayRecordComponent") // Handed over, never shared or compared.
public record Page(byte[] bytes, int length) {}
