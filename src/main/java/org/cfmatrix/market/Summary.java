package org.cfmatrix.market;

import java.io.Serializable;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.market.Header.Symmetry;
import org.jspecify.annotations.Nullable;

/** What parsing has found, up to some line of a file. */
public final class Summary implements Serializable {
  private static final long serialVersionUID = 1L;

  long lines;
  long entries;
  boolean below;
  boolean above;
  @Nullable String fault;

  /** Adds what was found further on. */
  public Summary then(Summary next) {
    lines = next.lines;
    entries = next.entries;
    below |= next.below;
    above |= next.above;
    fault = fault != null ? fault : next.fault;
    return this;
  }

  /** Refuses a file that ends here, if it has a bad line or too few entries. */
  public void check(String file, Header header) {
    if (fault != null) {
      throw CFMatrixException.invalidInput(fault);
    }
    if (entries < header.entries) {
      throw CFMatrixException.invalidInput(
          (file + " ends at line " + lines + " after " + entries + " of the ")
              + (header.entries + " entries that line " + header.lines + " announces.")
              + " Copy it again if it was cut short, or correct that line.");
    }
  }

  /** Whether a file that declares a symmetry has entries in both triangles. */
  public boolean mayHoldMirrorImages(Header header) {
    return header.symmetry != Symmetry.GENERAL && below && above;
  }
}
