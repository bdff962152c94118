package org.cfmatrix.solver.krylov;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.MatrixPair;
import org.cfmatrix.linalg.Operator;
import org.cfmatrix.solver.Inverter;
import org.cfmatrix.solver.Run;

/**
 * A shifted inverse takes every eigenvalue far from its pole for a damped one, fast oscillations
 * too. Inverses at ever larger poles, up to the norm of A, show where there may be any. What they
 * show is kept for the next solve.
 */
final class FarModes {
  /** A pole vouches for the eigenvalues whose moduli are within this factor of its own. */
  private static final double REACH = 30;

  /** The ratio of successive poles, at which their reaches overlap. */
  private static final double SPACING = 300;

  private static final int STEPS = 30;

  private final MatrixPair pair;
  private final Map<Double, List<Complex>> byPole = new HashMap<>();

  FarModes(MatrixPair pair) {
    this.pair = pair;
  }

  /** Eigenvalue estimates of sign A, beyond the reach of a pole at OFFSET decay lengths. */
  List<Complex> find(double sign, double decayLength, Run run) {
    List<Complex> modes = new ArrayList<>(near(Double.POSITIVE_INFINITY, sign, run));
    double norm = Box.around(modes).radius();
    for (double pole = REACH * PoleSearch.OFFSET * decayLength; pole < norm / 3; pole *= SPACING) {
      modes.addAll(near(pole, sign, run));
    }
    return modes;
  }

  /** The estimates whose moduli are about the pole's; the largest ones if that is infinite. */
  private List<Complex> near(double pole, double sign, Run run) {
    return byPole.computeIfAbsent(
        sign * pole,
        key -> Double.isInfinite(pole) ? largest(sign, run) : byInverse(pole, sign, run));
  }

  private List<Complex> largest(double sign, Run run) {
    List<Complex> values = ritzValues(pair.operator(), run);
    values.replaceAll(w -> w.multiply(sign));
    return withinReach(values, Box.around(values).radius());
  }

  private List<Complex> byInverse(double pole, double sign, Run run) {
    Operator inverse = Inverter.byFactorization(pair).inverse(pole, sign, run);
    if (inverse == null) {
      // The pole is itself an eigenvalue.
      return Collections.singletonList(Scalars.real(pole));
    }
    List<Complex> values = ritzValues(inverse, run);
    values.replaceAll(w -> Complex.ONE.divide(w).subtractFrom(pole));
    return withinReach(values, pole);
  }

  private static List<Complex> ritzValues(Operator operator, Run run) {
    return new ArnoldiSample(operator, STEPS, run).ritzValues();
  }

  private static List<Complex> withinReach(List<Complex> values, double modulus) {
    values.removeIf(z -> !(z.abs() >= modulus / REACH && z.abs() <= REACH * modulus));
    return values;
  }
}
