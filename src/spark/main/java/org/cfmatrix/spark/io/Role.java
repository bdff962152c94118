package org.cfmatrix.spark.io;

import java.util.Locale;

/** What a file is read as. */
enum Role {
  MATRIX,
  VECTOR;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
