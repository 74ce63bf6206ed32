package dev.weft.history.pages;

/** What a page puts into the frame. */
record Page(String title, Html content) {}
