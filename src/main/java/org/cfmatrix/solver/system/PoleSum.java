package org.cfmatrix.solver.system;

import java.util.HashMap;
import java.util.Map;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.fraction.PencilSolver;
import org.cfmatrix.fraction.PoleExpansion;
import org.cfmatrix.fraction.PoleExpansion.Pole;
import org.cfmatrix.fraction.Polynomial;
import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.linalg.Factorization;
import org.cfmatrix.linalg.Heap;
import org.cfmatrix.linalg.MatrixPair;
import org.cfmatrix.linalg.Vec;
import org.cfmatrix.solver.Obstacle;
import org.cfmatrix.solver.Run;
import org.cfmatrix.solver.Solution;
import org.jspecify.annotations.Nullable;

/**
 * The method {@code pfe}: the partial fractions of the pencil, with a sparse factorisation for each
 * pole. It is there to be compared with, so cancellation among the terms is measured, not repaired.
 */
public final class PoleSum implements FractionSolver {
  private static final int MOST_REFINEMENTS = 4;

  /** The share of the heap that factorisations may keep for the next vector. */
  private static final double KEPT_SHARE = 0.4;

  private final CfSystem system;
  private final MatrixPair pair;
  private final @Nullable PoleExpansion expansion;
  private final Map<Complex, Factorization> factors = new HashMap<>();
  private double keptBytes;

  /** On the spectrum: the largest error of the expansion, and the largest sum of its terms. */
  private final double miss;

  private final double magnitude;

  public PoleSum(CfSystem system) {
    this.system = system;
    pair = system.pair();
    PoleExpansion found =
        PoleFinder.expand(system.pencil(), system.fraction().centre(), system.region().points());
    PencilSolver exact = new PencilSolver(system.pencil());
    expansion = found;
    miss = found == null ? 0 : system.region().max(z -> found.error(z, exact.value(z)));
    magnitude = found == null ? 0 : system.region().max(found::magnitude);
  }

  @Override
  public Solution solve(Vec v, double tolerance, Run run) {
    if (expansion == null) {
      return Solution.none(v, Obstacle.FRACTION);
    }
    Sum sum = new Sum(v, run);
    sum.addPolynomial(expansion.polynomial());
    expansion.poles().forEach(sum::addPole);
    run.iterate(0);
    // Terms larger than the spectrum explains show how far from normal the matrix is.
    double excess = sum.terms == 0 ? 1 : Math.max(1, sum.terms / (magnitude * v.norm()));
    double margin = system.region().isNormal() ? 2 * pair.operator().distortion() : 10 * excess;
    double error = sum.error + margin * miss * v.norm();
    Vec y = sum.y.as(v.isComplex() || !system.isReal());
    return system.solution(y, error, Obstacle.CANCELLATION);
  }

  /** The factors of pole M - A. */
  private Factorization factor(Complex pole) {
    Factorization factor = factors.get(pole);
    if (factor == null) {
      factor = pair.factor(pole, Complex.ONE);
      if (factor == null) {
        throw new CFMatrixException(
            CFMatrixException.Kind.DOMAIN,
            "A has an eigenvalue on a pole of the fraction. Shift A, or use another fraction.");
      }
      if (keptBytes + factor.bytes() < KEPT_SHARE * Heap.capacity()) {
        keptBytes += factor.bytes();
        factors.put(pole, factor);
      }
    }
    return factor;
  }

  /** The terms so far, with the sums of their norms and of their errors. */
  private final class Sum {
    private final Vec v;
    private final Run run;
    private final Vec y;
    private double terms;
    private double error;

    /** The relative error of the latest shifted solve. */
    private double solveError;

    Sum(Vec v, Run run) {
      this.v = v.as(true);
      this.run = run;
      y = this.v.zerosLike();
    }

    private void add(Complex weight, Vec x, double absoluteError) {
      y.add(weight.getReal(), weight.getImaginary(), x);
      terms += weight.abs() * x.norm();
      error += weight.abs() * (absoluteError + Scalars.EPSILON * x.norm());
    }

    void addPolynomial(Polynomial polynomial) {
      double radius = system.region().max(Complex::abs);
      Vec power = v;
      double powerError = 0;
      for (int j = 0; j <= polynomial.degree(); j++) {
        if (j > 0) {
          Vec next = power.zerosLike();
          pair.operator().multiply(power, next, run.team());
          run.countProducts(1);
          powerError = radius * (powerError + Scalars.EPSILON * power.norm());
          power = next;
        }
        add(polynomial.coefficient(j), power, powerError);
      }
    }

    void addPole(Pole pole) {
      // For a real matrix, the factors of the upper pole serve its conjugate too.
      boolean conjugated = pair.isReal() && pole.place().getImaginary() < 0;
      Complex place = conjugated ? pole.place().conj() : pole.place();
      Factorization factor = factor(place);
      Vec x = resolve(factor, place, conjugated ? v.conjugate() : v);
      double relative = 0;
      for (int j = 0; j < pole.multiplicity(); j++) {
        relative += solveError;
        // The next power is also the derivative by the pole, which is known only to rounding.
        Vec next = resolve(factor, place, x);
        double moved = (j + 1) * Scalars.EPSILON * place.abs() * next.norm();
        add(pole.residue(j), conjugated ? x.conjugate() : x, relative * x.norm() + moved);
        x = next;
      }
    }

    /** Returns inv(A - pole M) M b, refined so that stiffness does not pass for cancellation. */
    private Vec resolve(Factorization factor, Complex pole, Vec b) {
      Vec rhs = pair.timesMass(b, run.team());
      Vec x = rhs.zerosLike();
      solveError = 1;
      for (int step = 0; step <= MOST_REFINEMENTS && solveError > 4 * Scalars.EPSILON; step++) {
        Vec correction = x.zerosLike();
        if (step > 0) {
          pair.matrix().multiplyAccurately(x, correction, run.team());
          correction.add(-pole.getReal(), -pole.getImaginary(), pair.timesMass(x, run.team()));
        }
        run.countProducts(1);
        correction.add(-1, 0, rhs);
        factor.solve(correction);
        x.add(1, 0, correction);
        solveError = correction.norm() == 0 ? 0 : correction.norm() / x.norm();
      }
      return x;
    }
  }
}
