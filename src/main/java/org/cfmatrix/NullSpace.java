package org.cfmatrix;

import org.cfmatrix.runtime.Checks;

/** What a function does on the null space of A. */
public enum NullSpace {
  /** Zero is an eigenvalue like any other, and an error where the function has no value there. */
  KEEP,
  /** The function is taken for 0 there, as by {@code pinv}. A determinant leaves the zeros out. */
  IGNORE;

  /** Returns the choice with this name, in any letter case. */
  public static NullSpace named(String name) {
    return Checks.named(values(), name, "NullSpace");
  }

  @Override
  public String toString() {
    return Checks.nameOf(this);
  }
}
