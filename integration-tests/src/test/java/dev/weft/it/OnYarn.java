package dev.weft.it;

import org.junit.jupiter.api.AfterEach;

/** A class of tests that submit to the shared cluster. */
abstract class OnYarn {
  @AfterEach
  void killLeftovers() throws Exception {
    Yarn.killLeftovers();
  }
}
