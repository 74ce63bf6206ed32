package jobs;

/** Runs several programs, each with a context of its own. An argument is one command line. */
public final class InTurn {
  public static void main(String[] args) throws ReflectiveOperationException {
    for (String line : args) {
      String[] classAndArguments = line.split(" ", 2);
      System.out.println("== " + classAndArguments[0]);
      Class.forName(classAndArguments[0])
          .getMethod("main", String[].class)
          .invoke(null, (Object) classAndArguments[1].split(" "));
    }
  }
}
