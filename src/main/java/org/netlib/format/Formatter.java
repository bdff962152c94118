package org.netlib.format;

/**
 * Internal. In the jar, this package takes the place of F2J's library of Fortran formats, whose
 * licence is unclear. LAPACK links against it, and would use it only to print a diagnostic.
 */
public final class Formatter {
  /** F2J catches the exception, prints its message and goes on. */
  public Formatter(String format) {
    throw new UnsupportedOperationException("LAPACK wanted to print: " + format);
  }
}
