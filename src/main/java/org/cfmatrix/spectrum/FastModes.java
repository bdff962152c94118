package org.cfmatrix.spectrum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.operator.Operator;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.shifted.RefinedSolver;
import org.cfmatrix.shifted.ShiftInvertOperator;
import org.cfmatrix.shifted.ShiftedMatrix;
import org.cfmatrix.shifted.ShiftedSolver;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the eigenvalues of large modulus. A shifted inverse takes every eigenvalue far from its
 * pole for a damped one, fast oscillations too. Arnoldi steps with inverses at ever larger poles,
 * up to the norm of A, show where there may be any. The estimates are kept for the next solve.
 */
public final class FastModes {
  /** A pole resolves the eigenvalues whose moduli are within this factor of its own. */
  private static final double REACH = 30;

  /** The ratio of successive poles, at which their reaches overlap. */
  private static final double SPACING = 300;

  private static final int STEPS = 30;

  private final MatrixPair pair;
  private final Map<List<Double>, List<Complex>> byPole = new HashMap<>();

  public FastModes(MatrixPair pair) {
    this.pair = pair;
  }

  /** Eigenvalue estimates of sign A, beyond the reach of a pole with this modulus. */
  public Spectrum beyond(double modulus, double sign, Work work) {
    List<Complex> modes = new ArrayList<>(near(Double.POSITIVE_INFINITY, STEPS, sign, work));
    double norm = Box.around(modes).radius();
    for (double pole = REACH * modulus; pole < norm / 3; pole *= SPACING) {
      modes.addAll(near(pole, STEPS, sign, work));
    }
    return Spectrum.inPart(pair.operator(), modes);
  }

  /**
   * The same, but for eigenvalues that are damped at this rate at least. Null if the entries do not
   * show a frequency above which all are.
   */
  public @Nullable Spectrum undampedBeyond(double modulus, double sign, double rate, Work work) {
    if (pair.mass != null) {
      return null;
    }
    // The caller's own pole reaches this far.
    double lowest = REACH / 3 * modulus;
    Box discs = pair.matrix.enclosure();
    double norm = discs.radius();
    // Modes that grow fast need no frequency to matter.
    double highest = Math.max(lowest, sign > 0 ? discs.right : -discs.left);
    while (!Damping.holds(pair.matrix.rows, sign, rate, highest)) {
      if (!(highest < norm)) {
        return null;
      }
      highest *= highest < SPACING * lowest ? 3 : SPACING;
    }
    int count = (int) Math.ceil(Math.log(highest / lowest) / Math.log(SPACING));
    double spacing = Math.pow(highest / lowest, 1.0 / count);
    // A narrower band of moduli lies further from the ends of the damped spectrum, and shows
    // sooner.
    int steps = (int) Math.ceil(STEPS * Math.pow(spacing / SPACING, 0.25));
    List<Complex> modes = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      modes.addAll(near(lowest * Math.pow(spacing, k + 0.5), steps, sign, work));
    }
    return Spectrum.inPart(pair.operator(), modes);
  }

  /** The estimates whose moduli are about the pole's; the largest ones if that is infinite. */
  private List<Complex> near(double pole, int steps, double sign, Work work) {
    return byPole.computeIfAbsent(
        Arrays.asList(sign * pole, (double) steps),
        key -> Double.isInfinite(pole) ? largest(sign, work) : byInverse(pole, steps, sign, work));
  }

  private List<Complex> largest(double sign, Work work) {
    List<Complex> values = ritzValues(pair.operator(), STEPS, work);
    values.replaceAll(w -> w.multiply(sign));
    return withinReach(values, Box.around(values).radius());
  }

  private List<Complex> byInverse(double pole, int steps, double sign, Work work) {
    ShiftedSolver solver = RefinedSolver.rough(new ShiftedMatrix(pair, pole, sign), work);
    if (solver == null) {
      // The pole is itself an eigenvalue.
      return Collections.singletonList(Scalars.real(pole));
    }
    List<Complex> values = ritzValues(new ShiftInvertOperator(pair, solver), steps, work);
    values.replaceAll(w -> Complex.ONE.divide(w).subtractFrom(pole));
    return withinReach(values, pole);
  }

  private static List<Complex> ritzValues(Operator operator, int steps, Work work) {
    return ArnoldiCycle.sample(operator, steps, work).schur.eigenvalues();
  }

  private static List<Complex> withinReach(List<Complex> values, double modulus) {
    values.removeIf(z -> !(z.abs() >= modulus / REACH && z.abs() <= REACH * modulus));
    return values;
  }
}
