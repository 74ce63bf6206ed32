package dev.weft.rdd;

/**
 * Where a node comes from.
 *
 * @param operation the API method that made it
 * @param callSite that method and the line that called it
 * @param stack the user's frames at that moment
 */
public record Origin(int id, String operation, String callSite, String stack) {}
