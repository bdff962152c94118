package org.cfmatrix.market;

import java.util.Locale;

/** What a file is read as. */
public enum Role {
  MATRIX,
  VECTOR;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
