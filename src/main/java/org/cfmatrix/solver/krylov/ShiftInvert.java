package org.cfmatrix.solver.krylov;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.Factorization;
import org.cfmatrix.linalg.Interruption;
import org.cfmatrix.linalg.MatrixPair;
import org.cfmatrix.linalg.ShiftInverse;
import org.cfmatrix.solver.Obstacle;
import org.cfmatrix.solver.Solution;
import org.jspecify.annotations.Nullable;

/**
 * The method {@code direct} for functions that decay: one sparse factorisation, and the CF system
 * projected on the Krylov space of a shifted inverse. The steps do not depend on the norm of A.
 */
public final class ShiftInvert {
  private static final int MOST_POLES = 40;

  /** Only so many of the first poles may be given up for a closer one. */
  private static final int MOVABLE_POLES = 12;

  private static final int KEPT_INVERSES = 2;

  /** An inverse so much larger than its pole explains has that pole in its pseudospectrum. */
  private static final double LARGEST_INVERSE = 1e5;

  /** Matrices up to this size are explored completely. */
  public static final int LONGEST_BASIS = 120;

  private final MatrixPair pair;

  /** The latest inverses by their arguments, for a caller that solves again and again. */
  private final Map<List<Double>, ShiftInverse> inverses = new LinkedHashMap<>();

  private final FarModes farModes;

  public ShiftInvert(MatrixPair pair) {
    this.pair = pair;
    farModes = new FarModes(pair);
  }

  /** Whether all the functions decay, and towards the same side. */
  public static boolean suits(List<ScalarFunction> functions) {
    double sign = PoleSearch.sign(functions);
    return functions.stream().allMatch(f -> Math.signum(f.decayRate()) * sign > 0);
  }

  /**
   * Returns one solution for each function.
   *
   * @param ritz eigenvalue estimates of A, if there are any yet
   */
  public synchronized List<Solution> solve(KrylovProblem problem, @Nullable Box ritz) {
    return problem.byDecayLength(
        (group, length) ->
            pair.isHermitian() ? solveHermitian(group, length, ritz) : solveGeneral(group, length));
  }

  private List<Solution> solveHermitian(
      KrylovProblem problem, double decayLength, @Nullable Box ritz) {
    PoleSearch search = new PoleSearch(problem, decayLength, ritz);
    for (int attempt = 0; attempt < MOST_POLES; attempt++) {
      double pole = search.roundedPole();
      ShiftInverse inverse = inverse(problem, pole, search.sign(), search.enclosureOfInverse(pole));
      if (inverse == null) {
        search.retreat();
        continue;
      }
      CloserPole closer = new CloserPole(search);
      Rival rival = attempt < MOVABLE_POLES ? closer : Rival.NONE;
      List<Solution> solutions = Lanczos.solve(search.inverted(inverse, pole, rival), isSmall());
      if (solutions.get(0).obstacle() != Obstacle.YIELDED) {
        return solutions;
      }
      search.approach(pole - closer.distance, closer.distance);
    }
    return problem.none(Obstacle.STAGNATION);
  }

  /** Ends a solve whose Ritz values show that its pole is too far from the spectrum. */
  private static final class CloserPole implements Rival {
    private final PoleSearch search;
    private double distance;

    CloserPole(PoleSearch search) {
      this.search = search;
    }

    @Override
    public boolean isCheaper(double remainingCost, Box ritzValues) {
      distance = 1 / ritzValues.right;
      return search.isTooFar(distance);
    }
  }

  private boolean isSmall() {
    return pair.size() <= LONGEST_BASIS;
  }

  private List<Solution> solveGeneral(KrylovProblem problem, double decayLength) {
    PoleSearch search = new PoleSearch(problem, decayLength, null);
    double pole = search.pole();
    // A small matrix is explored completely; a large one is searched along its suspects.
    Box assumed =
        isSmall()
            ? Box.PLANE
            : new Box(PoleSearch.LEAST_EIGENVALUE, 1 / (pole - search.end()), 0, 0);
    ShiftInverse inverse = inverse(problem, pole, search.sign(), assumed);
    if (inverse == null || !(inverse.norm() * PoleSearch.OFFSET * decayLength < LARGEST_INVERSE)) {
      return problem.none(Obstacle.STAGNATION);
    }
    KrylovProblem inverted = search.inverted(inverse, pole, Rival.NONE);
    if (!isSmall()) {
      List<Complex> modes = farModes.find(search.sign(), decayLength, problem.run);
      modes.replaceAll(z -> Complex.ONE.divide(search.enclosure().clamp(z).subtractFrom(pole)));
      inverted = inverted.suspecting(modes);
    }
    return Arnoldi.solveWithoutRestart(
        inverted, Math.min(LONGEST_BASIS, Arnoldi.longestCycle(inverted)));
  }

  /** For Hermitian A, null means that the pole is not beyond the spectrum. */
  private @Nullable ShiftInverse inverse(KrylovProblem problem, double pole, double sign, Box box) {
    List<Double> key = Arrays.asList(pole, sign, problem.tolerance);
    ShiftInverse inverse = inverses.get(key);
    if (inverse != null) {
      return inverse;
    }
    if (inverses.size() >= KEPT_INVERSES) {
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
    double noise = problem.tolerance / (40 * PoleSearch.OFFSET * pair.operator().distortion());
    inverse = new ShiftInverse(pair, factor, pole, sign, box, noise, problem.run.team());
    inverses.put(key, inverse);
    return inverse;
  }
}
