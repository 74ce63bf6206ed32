package dev.weft.launch;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.util.List;
import org.junit.jupiter.api.Test;

class JvmOptionsTest {
  /** The JVM says nothing about a method that has been renamed. */
  @Test
  void tellsTheCompilerOnlyOfMethodsThatExist() throws ClassNotFoundException {
    List<String[]> named =
        JvmOptions.of(1 << 30, List.of()).stream()
            .filter(option -> option.contains("::"))
            .map(option -> option.substring(option.indexOf(',') + 1).split("::"))
            .toList();
    assertThat(named).isNotEmpty();
    for (String[] method : named) {
      assertThat(Class.forName(method[0]).getDeclaredMethods())
          .extracting(Method::getName)
          .contains(method[1]);
    }
  }

  @Test
  void leavesACollectorOfTheUsersChoiceAsItIs() {
    assertThat(JvmOptions.of(1 << 30, List.of("-XX:+UseG1GC")))
        .noneMatch(option -> option.contains("Parallel") || option.contains("Tenuring"));
    // With both, the JVM would refuse to start.
    assertThat(JvmOptions.of(1 << 30, List.of("-XX:InitialTenuringThreshold=7")))
        .noneMatch(option -> option.contains("MaxTenuring"));
  }
}
