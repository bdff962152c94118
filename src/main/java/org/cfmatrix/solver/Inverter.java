package org.cfmatrix.solver;

import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.Factorization;
import org.cfmatrix.linalg.MatrixPair;
import org.cfmatrix.linalg.Operator;
import org.cfmatrix.linalg.ShiftInverse;
import org.jspecify.annotations.Nullable;

/** Supplies shifted inverses, which show the part of a stiff spectrum that products cannot. */
@FunctionalInterface
public interface Inverter {
  /** The relative error that a solve may have; it only has to show where eigenvalues are. */
  double ROUGH = 1e-3;

  /** Returns inv(pole M - sign A) M, accurate to a few digits at least, or null if it cannot. */
  @Nullable Operator inverse(double pole, double sign, Run run);

  /** Inverses by sparse factorisation. */
  static Inverter byFactorization(MatrixPair pair) {
    return (pole, sign, run) -> {
      Factorization factor = pair.factorDefinite(pole, sign);
      factor = factor == null ? pair.factor(Scalars.real(pole), Scalars.real(sign)) : factor;
      Box enclosure = pair.isHermitian() ? Box.REAL_LINE : Box.PLANE;
      return factor == null
          ? null
          : new ShiftInverse(pair, factor, pole, sign, enclosure, ROUGH, run.team());
    };
  }
}
