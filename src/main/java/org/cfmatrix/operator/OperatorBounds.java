package org.cfmatrix.operator;

import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Box;

/** What the error bound of a Krylov approximation has to know of A, which may live elsewhere. */
public interface OperatorBounds {
  /** A box that is certain to hold the eigenvalues. */
  Box enclosure();

  /** A box within the enclosure, which may take a few products' work the first time. */
  default Box tightEnclosure(Work work) {
    return enclosure();
  }

  /** Whether eigenvalues far below the rounding of the norm may be genuine; see {@link Grading}. */
  boolean isGraded();

  /** The relative error of a product: it is exact for a matrix this close, in norm. */
  default double noise() {
    return Math.ulp(1.0);
  }
}
