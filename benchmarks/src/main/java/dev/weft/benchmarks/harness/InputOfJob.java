package dev.weft.benchmarks.harness;

import dev.weft.benchmarks.Input;
import dev.weft.benchmarks.Job;
import java.io.IOException;

/** For the Python harness: makes the input of a job at a scale, and prints its path or a dash. */
public final class InputOfJob {
  private InputOfJob() {}

  public static void main(String[] args) throws IOException {
    Input input = Job.named(args[0]).input().orElse(null);
    System.out.println(
        input == null ? "-" : input.file(Checkout.DATA, Double.parseDouble(args[1])).toString());
  }
}
