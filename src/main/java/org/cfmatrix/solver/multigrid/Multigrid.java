package org.cfmatrix.solver.multigrid;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.fraction.Region;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.MatrixPair;
import org.cfmatrix.linalg.Vec;
import org.cfmatrix.linalg.multigrid.Budget;
import org.cfmatrix.linalg.multigrid.ComplexShift;
import org.cfmatrix.linalg.multigrid.CycledInverse;
import org.cfmatrix.linalg.multigrid.Hierarchy;
import org.cfmatrix.linalg.multigrid.ShiftedSystem;
import org.cfmatrix.solver.Domain;
import org.cfmatrix.solver.Inverter;
import org.cfmatrix.solver.Obstacle;
import org.cfmatrix.solver.Run;
import org.cfmatrix.solver.Solution;
import org.cfmatrix.solver.krylov.KrylovProblem;
import org.cfmatrix.solver.krylov.PoleSearch;
import org.cfmatrix.solver.krylov.ShiftInvert;
import org.cfmatrix.solver.system.CfSystem;
import org.cfmatrix.solver.system.Elimination;
import org.cfmatrix.solver.system.FractionSolver;
import org.cfmatrix.solver.system.Refinement;
import org.jspecify.annotations.Nullable;

/**
 * The method {@code multigrid} for one Hermitian pair. A change of the pencil's basis leaves only
 * shifted copies of A to solve with, and one hierarchy, built when first needed, serves them all.
 * Safe to share.
 */
public final class Multigrid {
  /** A matrix this small is its own coarsest level, and is solved directly. */
  private static final int COARSEST = 256;

  /** Longer fractions oscillate, which multigrid cannot follow. */
  private static final int LONGEST_FRACTION = 80;

  /** A random vector has a weight far above this on every mode that the cycle might miss. */
  private static final double PROBE_ACCURACY = 1e-8;

  private final MatrixPair pair;
  private final Map<Double, Hierarchy> hierarchies = new HashMap<>();

  public Multigrid(MatrixPair pair) {
    this.pair = pair;
  }

  /** Throws unless the method applies to the pair. */
  public void requireHermitian() {
    if (!pair.isHermitian()) {
      throw CFMatrixException.invalidInput(
          "Method 'multigrid' needs a Hermitian A and, if there is one, a Hermitian positive"
              + " definite Mass. Use Method 'direct' or 'auto'.");
    }
  }

  /** Whether to expect fast convergence, from a look that costs far less than a product. */
  public boolean isPromising(List<ScalarFunction> functions) {
    if (!pair.isHermitian() || !pair.isReal() || pair.size() <= COARSEST) {
      return false;
    }
    if (projects(functions)) {
      return Hierarchy.resemblesDiffusion(pair, -PoleSearch.sign(functions));
    }
    for (double sign : new double[] {1, -1}) {
      if (functions.stream().allMatch(f -> hasCutBehind(f, sign))) {
        return Hierarchy.resemblesDiffusion(pair, sign);
      }
    }
    return false;
  }

  /** Whether the function is real and has a cut from 0 away from the side with this sign. */
  private static boolean hasCutBehind(ScalarFunction function, double sign) {
    return function.isReal()
        && Domain.clearance(function, Scalars.real(-sign)) == 0
        && Domain.clearance(function, Scalars.real(sign)) > 0;
  }

  /** About how many poles {@link #solve} needs for these functions. */
  public static double poles(List<ScalarFunction> functions) {
    DoubleSummaryStatistics logs =
        functions.stream().mapToDouble(f -> Math.log(Math.abs(f.decayRate()))).summaryStatistics();
    double spread = (logs.getMax() - logs.getMin()) / Math.log(KrylovProblem.SPREAD);
    return Math.min(functions.size(), 1 + 2 * spread);
  }

  /** Whether {@link #solve} takes these functions, so that they need no fraction in advance. */
  public boolean projects(List<ScalarFunction> functions) {
    return pair.size() > COARSEST
        && ShiftInvert.suits(functions)
        && functions.stream().allMatch(ScalarFunction::isReal);
  }

  /**
   * Returns one solution for each of the functions, which decay.
   *
   * @param ritz eigenvalue estimates of A, if there are any yet
   */
  public List<Solution> solve(KrylovProblem problem, @Nullable Box ritz) {
    Run run = problem.run;
    Hierarchy hierarchy = hierarchy(-PoleSearch.sign(problem.functions), run);
    ShiftedSystem system =
        new ShiftedSystem(hierarchy, problem.v.isComplex(), run.team(), budget(run));
    MultigridDecay decay = new MultigridDecay(pair, system);
    return problem.byDecayLength((group, length) -> decay.solve(group, length, ritz));
  }

  /** The longest fraction worth trying. */
  public int longestFraction() {
    return pair.size() <= COARSEST ? Elimination.LONGEST_FRACTION : LONGEST_FRACTION;
  }

  /** The solver for a fraction that is fixed in advance. */
  public FractionSolver solverFor(CfSystem system) {
    if (pair.size() <= COARSEST) {
      return new Refinement(system, new Elimination(system));
    }
    RealPoles form = RealPoles.of(system);
    if (form == null) {
      return triangular(system);
    }
    return (v, tolerance, run) -> {
      Solution first =
          new Diagonalized(system, form, hierarchy(form.side, run)).solve(v, tolerance, run);
      if (first.relativeError() <= tolerance || first.obstacle() != Obstacle.ROUNDING) {
        return first;
      }
      // The terms of the diagonal form cancel, or rounding has moved its poles.
      Solution second = triangular(system).solve(v, tolerance, run);
      return second.relativeError() < first.relativeError() ? second : first;
    };
  }

  /** Any pencil can be made triangular, with complex shifts on its diagonal. */
  private FractionSolver triangular(CfSystem system) {
    double sign = orientation();
    Elimination.Iteration iteration =
        (a, b, w, reduction, run) ->
            new ComplexShift(hierarchy(sign, run), run.team(), budget(run))
                .divide(a, b, w, reduction);
    return new Refinement(system, new Elimination(system, iteration));
  }

  /** The means for {@link Survey} to see the stiff end of the spectrum. */
  public Inverter inverter() {
    if (pair.size() <= COARSEST) {
      return Inverter.byFactorization(pair);
    }
    return (pole, sign, run) -> {
      ShiftedSystem system = probed(-sign, pole, run);
      if (system == null) {
        return null;
      }
      return new CycledInverse(
          pair,
          Box.REAL_LINE,
          (b, x) -> {
            if (!system.approximate(b, x, PROBE_ACCURACY)) {
              throw stalled();
            }
          });
    };
  }

  /** Points that cover the spectrum and the hint, or null if that takes a {@link Survey}. */
  public @Nullable Region region(ScalarFunction function, @Nullable Box hint, Run run) {
    return pair.size() <= COARSEST || !Domain.isSingularAtZero(function)
        ? null
        : new MultigridSurvey(this, pair, orientation(), run).region(function, hint);
  }

  /** The solver for sign A + shift M, or null if that is not positive definite. */
  @Nullable ShiftedSystem probed(double sign, double shift, Run run) {
    Budget uncounted =
        () -> {
          run.countProducts(1);
          return true;
        };
    ShiftedSystem system =
        new ShiftedSystem(hierarchy(sign, run), !pair.isReal(), run.team(), uncounted);
    if (system.shiftBy(shift) && probe(system, Vec.zeros(pair.size(), !pair.isReal()))) {
      return system;
    }
    if (!system.isIndefinite()) {
      throw stalled();
    }
    return null;
  }

  /** Whether a solve with a random right-hand side converges, which an indefinite one does not. */
  static boolean probe(ShiftedSystem system, Vec like) {
    Vec b = Vec.random(like.size(), like.isComplex(), 4);
    return system.approximate(b, like.zerosLike(), PROBE_ACCURACY);
  }

  static Budget budget(Run run) {
    return () -> {
      run.iterate(1);
      return !run.isSpent();
    };
  }

  /** The failure for a matrix on which the cycles gain too little. */
  public static CFMatrixException stalled() {
    return CFMatrixException.invalidInput(
        "Method 'multigrid' does not converge for this A; it suits diffusion problems and graph"
            + " Laplacians. Use Method 'direct' or 'auto'.");
  }

  /** The sign of A, if it is definite. */
  private double orientation() {
    return Arrays.stream(pair.matrix().rows().diagonal()).sum() < 0 ? -1 : 1;
  }

  private synchronized Hierarchy hierarchy(double sign, Run run) {
    return hierarchies.computeIfAbsent(sign, key -> new Hierarchy(pair, sign, run.team()));
  }
}
