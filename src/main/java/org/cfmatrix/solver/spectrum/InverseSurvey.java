package org.cfmatrix.solver.spectrum;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.Grading;
import org.cfmatrix.linalg.Operator;
import org.cfmatrix.linalg.Vec;
import org.cfmatrix.solver.Domain;
import org.cfmatrix.solver.Inverter;
import org.cfmatrix.solver.Run;
import org.cfmatrix.solver.krylov.ArnoldiSample;
import org.cfmatrix.solver.krylov.LanczosSample;
import org.jspecify.annotations.Nullable;

/**
 * Finds, with shifted inverses, the part of a stiff spectrum that products take too long to show.
 */
final class InverseSurvey {
  private static final int STEPS = 24;

  /** The pole that looks at 0 keeps this many uncertainties of an eigenvalue away from it. */
  private static final double STANDOFF = 32;

  private static final int MOST_POLES = 12;

  private final Operator operator;
  private final ScalarFunction function;
  private final Inverter inverter;
  private final Run run;

  InverseSurvey(Operator operator, ScalarFunction function, Inverter inverter, Run run) {
    this.operator = operator;
    this.function = function;
    this.inverter = inverter;
    this.run = run;
  }

  /** Finds the end of the spectrum at which f varies fastest, and samples from there outwards. */
  @Nullable List<Complex> hermitian(Box outer, double norm) {
    double rate = function.decayRate();
    if (rate == 0) {
      return Domain.isSingularAtZero(function) ? aroundZero(outer, norm) : null;
    }
    double sign = Math.signum(rate);
    double near = sign > 0 ? outer.right : -outer.left;
    double far = sign > 0 ? outer.left : -outer.right;
    for (int round = 0; round < MOST_POLES; round++) {
      double pole = near + Math.abs(rate);
      LanczosSample inverse = sampleInverse(pole, sign, false);
      if (inverse == null) {
        return null;
      }
      int last = inverse.ritzValues().size() - 1;
      double largest = inverse.ritzValues().get(last).getReal();
      double bound = largest + Math.min(largest / 4, 2 * inverse.residual(last));
      near = Math.min(near, pole - 1 / bound);
      if (near - (pole - 1 / largest) <= Math.abs(rate)) {
        break;
      }
    }
    List<Complex> points = new ArrayList<>();
    points.add(Scalars.real(sign * near));
    for (double distance :
        Points.geometric(Math.min(Math.abs(rate), near - far) / 16, near - far)) {
      points.add(Scalars.real(sign * (near - distance)));
    }
    return points;
  }

  /** The size of the entries on which the slowest modes live; in a graded matrix below its norm. */
  private double localNorm(double norm) {
    Grading grading = operator.grading();
    double scale = norm;
    for (int round = 0; grading != null && round < 4; round++) {
      Operator inverse = inverter.inverse(STANDOFF * Domain.uncertainty(scale, STEPS), -1, run);
      Vec slow = LanczosSample.start(operator);
      for (int step = 0; inverse != null && step < 4; step++) {
        inverse.multiply(slow.copy(), slow, run.team());
        slow.scale(1 / slow.norm());
      }
      double local = Math.max(grading.scaleOn(slow), Scalars.EPSILON * scale);
      if (inverse == null || !(local < scale / 4)) {
        break;
      }
      scale = local;
    }
    return scale;
  }

  private @Nullable List<Complex> aroundZero(Box outer, double norm) {
    double uncertainty = Domain.uncertainty(localNorm(norm), STEPS);
    double pole = STANDOFF * uncertainty;
    LanczosSample inverse = sampleInverse(pole, -1, function.vanishesAtZero());
    if (inverse == null) {
      return null;
    }
    List<Complex> points = new ArrayList<>();
    double positive = Double.POSITIVE_INFINITY;
    double negative = Double.POSITIVE_INFINITY;
    List<Complex> ritz = inverse.ritzValues();
    for (int i = 0; i < ritz.size(); i++) {
      Complex z = operator.enclosure().clamp(Scalars.real(1 / ritz.get(i).getReal() - pole));
      boolean found = inverse.residual(i) <= 0.1 * ritz.get(i).abs();
      if (Domain.isZero(function, operator.enclosure(), z, uncertainty)) {
        points.add(Complex.ZERO);
      } else if (Domain.isViolated(function, operator.enclosure(), z, uncertainty)) {
        if (found) {
          throw Domain.violation(function, z);
        }
      } else if (z.getReal() > 0) {
        positive = Math.min(positive, z.getReal());
      } else {
        negative = Math.min(negative, -z.getReal());
      }
    }
    // The steps leave an extreme Ritz value of the inverse within a tenth of its eigenvalue.
    // A large null space uses up many of them, as rounding keeps bringing it back.
    double margin = Collections.frequency(points, Complex.ZERO) > 2 ? 8 : 1.3;
    for (double z : Points.geometric(positive / margin, outer.right)) {
      points.add(Scalars.real(z));
    }
    for (double z : Points.geometric(negative / margin, -outer.left)) {
      points.add(Scalars.real(-z));
    }
    return points.isEmpty() ? null : points;
  }

  private @Nullable LanczosSample sampleInverse(double pole, double sign, boolean orthogonal) {
    Operator inverse = inverter.inverse(pole, sign, run);
    return inverse == null ? null : new LanczosSample(inverse, null, orthogonal, STEPS, run);
  }

  /** The eigenvalues that an inverse shows, those of least modulus. */
  List<Complex> nearZero(double norm) {
    double uncertainty = 8 * Domain.uncertainty(localNorm(norm), STEPS);
    double pole = STANDOFF * uncertainty;
    Operator inverse = inverter.inverse(pole, -1, run);
    List<Complex> points = new ArrayList<>();
    if (inverse != null) {
      ArnoldiSample sample = new ArnoldiSample(inverse, STEPS, run);
      List<Complex> ritz = sample.ritzValues();
      ritz.sort(Comparator.comparingDouble(w -> -w.abs()));
      for (Complex w : ritz.subList(0, (ritz.size() + 1) / 2)) {
        Complex z = Complex.ONE.divide(w).subtract(pole);
        if (Domain.isZero(function, operator.enclosure(), z, uncertainty)) {
          points.add(Complex.ZERO);
        } else if (Domain.isViolated(function, operator.enclosure(), z, uncertainty / 8)) {
          if (points.isEmpty() && sample.residual(w) < 1e-6 * w.abs()) {
            throw Domain.violation(function, z);
          }
        } else if (Domain.clearance(function, z) >= z.abs() / 50) {
          points.add(z);
        }
      }
    }
    return points;
  }
}
