package dev.weft.history.pages;

import java.util.Locale;

/** The sections of an application. */
enum Tab {
  JOBS("Jobs"),
  STAGES("Stages"),
  STORAGE("Storage"),
  EXECUTORS("Executors"),
  ENVIRONMENT("Environment");

  final String label;
  final String path;

  Tab(String label) {
    this.label = label;
    this.path = label.toLowerCase(Locale.ROOT);
  }
}
