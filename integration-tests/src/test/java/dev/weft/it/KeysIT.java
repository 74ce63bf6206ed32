package dev.weft.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/** An enum's own hash code differs between processes, so this needs real ones. */
class KeysIT {
  @Test
  void enumKeysMeetAcrossExecutors() throws IOException {
    try (Command submit =
        Weft.submit("--master local-cluster[2,1,512] --class jobs.EnumKeys ?", Weft.JOBS)) {
      submit.succeeds();
      assertThat(submit.out()).isEqualToIgnoringNewLines("[7, 7, 7, 7]");
    }
  }
}
