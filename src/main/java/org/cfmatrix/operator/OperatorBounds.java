package org.cfmatrix.operator;

import java.util.Collections;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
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

  /**
   * A smaller weight of an eigenvector in v is taken for none. Within a finite enclosure, ruling
   * out far smaller weights costs few steps or none.
   */
  default double faintestWeight() {
    return Double.isFinite(enclosure().radius()) ? 1e-100 : 1e-20;
  }

  /** Places at which eigenvalues count, however small their weight in v may be. */
  default List<Complex> foundEigenvalues() {
    return Collections.emptyList();
  }

  /** Whether eigenvalues far below the rounding of the norm may be genuine; see {@link Grading}. */
  boolean isGraded();

  /** The relative error of a product: it is exact for a matrix this close, in norm. */
  default double noise() {
    return Math.ulp(1.0);
  }
}
