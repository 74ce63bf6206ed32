package dev.weft.core;

import java.io.Serializable;

/** Lets programs name a serializer. Weft's codec does the work whichever they name. */
public abstract class Serializer implements Serializable {
  private static final long serialVersionUID = 1L;

  Serializer() {}
}
