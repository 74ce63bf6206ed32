package jobs;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * The first task on each host calls {@code System.exit}. Prints the hosts once a later task has run
 * on each. Its arguments are a directory that all can see, and the number of hosts.
 */
public final class Quitting {
  public static void main(String[] args) {
    String directory = args[0];
    int hosts = Integer.parseInt(args[1]);
    try (JavaSparkContext sc = new JavaSparkContext(new SparkConf())) {
      JavaRDD<String> visits =
          sc.parallelize(Collections.nCopies(hosts, directory), hosts).map(Quitting::visit);
      Set<String> seen = new TreeSet<>();
      Gate.until(
          () -> {
            seen.addAll(visits.collect());
            return seen.size() == hosts;
          });
      System.out.println(seen);
    }
  }

  private static String visit(String directory) throws IOException {
    String host = InetAddress.getLocalHost().getHostName();
    if (new File(directory, host).createNewFile()) {
      // Also the code of a JVM that cannot start.
      System.exit(1);
    }
    return host;
  }
}
