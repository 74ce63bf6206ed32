package dev.weft.benchmarks.jobs;

import java.io.Serializable;

/** One line of the visits file. */
final class Visit implements Serializable {
  private static final long serialVersionUID = 1L;

  final String date;
  final long user;
  final String session;
  final long page;
  final String time;
  final String search;
  final long clickedCategory;
  final long clickedProduct;
  final String orderedCategories;
  final String orderedProducts;
  final String paidCategories;
  final String paidProducts;
  final long city;

  Visit(String line) {
    String[] fields = line.split("_", -1);
    date = fields[0];
    user = Long.parseLong(fields[1]);
    session = fields[2];
    page = Long.parseLong(fields[3]);
    time = fields[4];
    search = fields[5];
    clickedCategory = Long.parseLong(fields[6]);
    clickedProduct = Long.parseLong(fields[7]);
    orderedCategories = fields[8];
    orderedProducts = fields[9];
    paidCategories = fields[10];
    paidProducts = fields[11];
    city = Long.parseLong(fields[12]);
  }
}
