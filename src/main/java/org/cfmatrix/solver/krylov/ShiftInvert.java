package org.cfmatrix.solver.krylov;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.ChangedVariable;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.Factorization;
import org.cfmatrix.linalg.Interruption;
import org.cfmatrix.linalg.MatrixPair;
import org.cfmatrix.linalg.Operator;
import org.cfmatrix.linalg.ShiftInverse;
import org.cfmatrix.solver.Inverter;
import org.cfmatrix.solver.Obstacle;
import org.cfmatrix.solver.Run;
import org.cfmatrix.solver.Solution;
import org.jspecify.annotations.Nullable;

/**
 * The method {@code direct} for functions that decay: one sparse factorisation, and the CF system
 * projected on the Krylov space of a shifted inverse. The steps do not depend on the norm of A.
 */
public final class ShiftInvert {
  /** The pole lies this many decay lengths beyond the spectrum; near the best for 10 digits. */
  private static final double OFFSET = 10;

  /** A pole further off than this is moved closer. */
  private static final double TOO_FAR = 80;

  /** Keeps a Ritz value that is zero to rounding on the side of the stiff modes. */
  public static final double LEAST_EIGENVALUE = 1e-70;

  /** An inverse so much larger than its pole explains has that pole in its pseudospectrum. */
  private static final double LARGEST_INVERSE = 1e5;

  /** Each further pole of the search for oscillating modes covers this factor of frequencies. */
  private static final double DECADES = 300;

  /** Matrices up to this size are explored completely. */
  public static final int LONGEST_BASIS = 120;

  private final MatrixPair pair;

  /** The latest inverses by their arguments, for a caller that solves again and again. */
  private final Map<List<Double>, ShiftInverse> inverses = new LinkedHashMap<>();

  private final Map<Double, List<Complex>> modesByPole = new HashMap<>();

  public ShiftInvert(MatrixPair pair) {
    this.pair = pair;
  }

  /** Whether all the functions decay, and towards the same side. */
  public static boolean suits(List<ScalarFunction> functions) {
    double first = functions.get(0).decayRate();
    return functions.stream().allMatch(f -> Math.signum(f.decayRate()) * Math.signum(first) > 0);
  }

  /**
   * Returns one solution for each function.
   *
   * @param ritz eigenvalue estimates of A, if there are any yet
   */
  public synchronized List<Solution> solve(KrylovProblem problem, @Nullable Box ritz) {
    return problem.byDecayLength((group, rate) -> solve(group, rate, ritz));
  }

  private List<Solution> solve(KrylovProblem problem, double rate, @Nullable Box ritz) {
    double sign = Math.signum(problem.functions.get(0).decayRate());
    Box enclosure = oriented(pair.operator().enclosure(), sign);
    if (!pair.isHermitian()) {
      return solveGeneral(problem, sign, rate, Math.min(0, enclosure.right));
    }
    double end =
        Math.min(enclosure.right, ritz == null ? 0 : Math.max(0, oriented(ritz, sign).right));
    double offset = OFFSET * rate;
    for (int attempt = 0; attempt < 40; attempt++) {
      // Whole multiples make repeated solves ask for the same pole.
      double pole = Math.ceil(end / (5 * rate)) * 5 * rate + offset;
      double top = pole > enclosure.right ? 1 / (pole - enclosure.right) : Double.POSITIVE_INFINITY;
      double bottom = Math.max(1 / (pole - enclosure.left), LEAST_EIGENVALUE);
      ShiftInverse inverse = inverse(problem, pole, sign, new Box(bottom, top, 0, 0));
      if (inverse == null) {
        offset *= 8;
        continue;
      }
      double[] distance = {0};
      boolean mayMove = attempt < 12;
      Rival closer =
          (cost, w) -> {
            distance[0] = 1 / w.right;
            return mayMove && distance[0] > TOO_FAR * rate;
          };
      List<Solution> solutions = Lanczos.solve(inverted(problem, inverse, sign, closer), isSmall());
      if (solutions.get(0).obstacle() != Obstacle.YIELDED) {
        return solutions;
      }
      end = pole - distance[0];
      offset = Math.max(OFFSET * rate, distance[0] / 30);
    }
    return problem.none(Obstacle.STAGNATION);
  }

  private boolean isSmall() {
    return pair.size() <= LONGEST_BASIS;
  }

  private List<Solution> solveGeneral(KrylovProblem problem, double sign, double rate, double end) {
    double pole = end + OFFSET * rate;
    // A small matrix is explored completely; a large one is searched along its suspects.
    Box assumed = isSmall() ? Box.PLANE : new Box(LEAST_EIGENVALUE, 1 / (pole - end), 0, 0);
    ShiftInverse inverse = inverse(problem, pole, sign, assumed);
    if (inverse == null || !(inverse.norm() * OFFSET * rate < LARGEST_INVERSE)) {
      return problem.none(Obstacle.STAGNATION);
    }
    KrylovProblem inverted = inverted(problem, inverse, sign, Rival.NONE);
    if (!isSmall()) {
      inverted = inverted.suspecting(farModes(pole, sign, rate, problem.run));
    }
    return Arnoldi.solveWithoutRestart(
        inverted, Math.min(LONGEST_BASIS, Arnoldi.longestCycle(inverted)));
  }

  /**
   * The inverse takes every eigenvalue far from its pole for a damped one, fast oscillations too.
   * Inverses at ever larger poles, up to the norm of A, show where there may be any.
   */
  private List<Complex> farModes(double pole, double sign, double rate, Run run) {
    List<Complex> modes = new ArrayList<>(modes(Double.POSITIVE_INFINITY, sign, run));
    double norm = Box.around(modes).radius();
    for (double far = 30 * OFFSET * rate; far < norm / 3; far *= DECADES) {
      modes.addAll(modes(far, sign, run));
    }
    Box enclosure = oriented(pair.operator().enclosure(), sign);
    modes.replaceAll(z -> Complex.ONE.divide(enclosure.clamp(z).subtractFrom(pole)));
    return modes;
  }

  /** Eigenvalue estimates of sign A whose moduli are about the pole's, which may be infinite. */
  private List<Complex> modes(double pole, double sign, Run run) {
    return modesByPole.computeIfAbsent(
        sign * pole,
        key -> {
          boolean plain = Double.isInfinite(pole);
          Operator operator =
              plain ? pair.operator() : Inverter.byFactorization(pair).inverse(pole, sign, run);
          if (operator == null) {
            return Collections.singletonList(Scalars.real(pole));
          }
          List<Complex> values = Sampling.arnoldi(operator, 30, run).cycle().schur().eigenvalues();
          values.replaceAll(
              w -> plain ? w.multiply(sign) : Complex.ONE.divide(w).subtractFrom(pole));
          double scale = plain ? Box.around(values).radius() : pole;
          values.removeIf(z -> !(z.abs() >= scale / 30 && z.abs() <= 30 * scale));
          return values;
        });
  }

  private static Box oriented(Box box, double sign) {
    return sign > 0 ? box : new Box(-box.right, -box.left, -box.top, -box.bottom);
  }

  private static KrylovProblem inverted(
      KrylovProblem problem, ShiftInverse inverse, double sign, Rival rival) {
    List<ScalarFunction> functions = new ArrayList<>(problem.functions);
    functions.replaceAll(
        f ->
            ChangedVariable.inverted(
                ChangedVariable.scaled(f, Scalars.real(sign)), inverse.pole()));
    return new KrylovProblem(inverse, problem.v, functions, problem.tolerance, rival, problem.run);
  }

  /** For Hermitian A, null means that the pole is not beyond the spectrum. */
  private @Nullable ShiftInverse inverse(KrylovProblem problem, double pole, double sign, Box box) {
    List<Double> key = Arrays.asList(pole, sign, problem.tolerance);
    ShiftInverse inverse = inverses.get(key);
    if (inverse != null) {
      return inverse;
    }
    if (inverses.size() >= 2) {
      inverses.remove(inverses.keySet().iterator().next());
    }
    Interruption.check();
    Factorization factor =
        pair.isHermitian()
            ? pair.factorDefinite(pole, sign)
            : pair.factor(Scalars.real(pole), Scalars.real(sign));
    if (factor == null) {
      return null;
    }
    double noise = problem.tolerance / (40 * OFFSET * pair.operator().distortion());
    inverse = new ShiftInverse(pair, factor, pole, sign, box, noise, problem.run.team());
    inverses.put(key, inverse);
    return inverse;
  }
}
