package org.cfmatrix.cost;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.factor.Ordering;
import org.cfmatrix.fraction.Fitter;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.Region;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.pencil.PencilSchur;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.shifted.multigrid.Hierarchy;
import org.cfmatrix.sparse.Compressed;
import org.cfmatrix.spectrum.Domain;
import org.cfmatrix.spectrum.Spectrum;

/**
 * What the routes with shifted solves are predicted to cost, in the unit of {@link Costs}. A cost
 * is infinite if the route would not converge, or not fit the heap.
 */
public final class SolveCosts {
  /** Shift-and-invert steps for ten digits, at any stiffness. */
  private static final int SHIFT_INVERT_STEPS = 30;

  /** The same for a smooth vector. */
  private static final int STEPS_IF_SMOOTH = 12;

  /** Cycles for one pole of exp, and a level of a fraction: see docs/internals/solvers.md. */
  private static final int CYCLES_PER_POLE = 210;

  private static final int CYCLES_PER_LEVEL = 11;

  /** The length of a fraction while nothing is known, and of the shortest that is likely. */
  private static final int USUAL_LEVELS = 20;

  private static final int FEWEST_LEVELS = 10;

  /** Ritz values understate the spectrum, which costs about so many more levels. */
  private static final int UNSEEN_LEVELS = 4;

  /** Building the hierarchy, in products; and a cycle, in products and in vector passes. */
  private static final double HIERARCHY_PRODUCTS = Hierarchy.COST_PER_ENTRY;

  private static final double CYCLE_PRODUCTS = 5;
  private static final double CYCLE_PASSES = 8;

  /**
   * An ordering that may turn out useless is computed once the others cost so many times as much.
   */
  private static final double ORDERINGS_AT_RISK = 20;

  /** One solve, for each entry of the factors. */
  private static final double SOLVE_PER_ENTRY = 1.1;

  /** The vector work of a refined solve, for each row. */
  private static final double SOLVE_PER_ROW = 18;

  /** The further poles and solves that a nonnormal matrix needs. */
  private static final double NOT_HERMITIAN = 1.9;

  /** The scalar work of a route whatever the size of A: fitting, and small dense problems. */
  private static final double SCALAR_WORK = 1e7;

  /** The Schur form of a fraction, with up to two rows a level, for each cube of its length. */
  private static final double SCHUR_OF_PENCIL = 50;

  /** Over many decades, the rounding of such a matrix spoils about every other elimination. */
  private static final double RISK_IF_GRADED = 2;

  /** Fitting a fraction to the values of a function. */
  private static final double FIT = 1e8;

  private static final int SAMPLED_ROWS = 100;

  /** Its multiples spread evenly, and in step with no grid. */
  private static final double GOLDEN_SECTION = 0.6180339887498949;

  private SolveCosts() {}

  /** The cycles of shift-and-invert by multigrid. */
  public static double decayCycles(Problem problem) {
    return CYCLES_PER_POLE * problem.decayGroups();
  }

  /** The cycles of multigrid on the CF system. */
  public static double systemCycles(Problem problem, Spectrum known) {
    return problem.functions.size() * CYCLES_PER_LEVEL * (levels(problem, known, true) + 2);
  }

  /** What multigrid costs at the very least. */
  public static double leastMultigrid(MatrixPair pair, Problem problem) {
    return suitsMultigrid(pair, problem)
        ? hierarchy(pair) + FEWEST_LEVELS * CYCLES_PER_LEVEL * cycle(pair, problem)
        : Double.POSITIVE_INFINITY;
  }

  public static double multigrid(MatrixPair pair, Problem problem, double cycles) {
    double vectors = problem.functions.size() + (problem.decays() ? SHIFT_INVERT_STEPS : 6);
    double bytes =
        Hierarchy.predictedBytes(pair) + vectors * problem.v.bytes() + 2 * pair.operator().bytes();
    return bytes <= Heap.capacity() && suitsMultigrid(pair, problem)
        ? hierarchy(pair) + cycles * cycle(pair, problem) + (problem.decays() ? 0 : 2 * SCALAR_WORK)
        : Double.POSITIVE_INFINITY;
  }

  private static double hierarchy(MatrixPair pair) {
    return HIERARCHY_PRODUCTS * multigridProduct(pair) + 2 * SCALAR_WORK;
  }

  /** One multigrid cycle with its step of conjugate gradients. */
  public static double cycle(MatrixPair pair, Problem problem) {
    double cycle = CYCLE_PRODUCTS * multigridProduct(pair) + CYCLE_PASSES * pair.size();
    double gain = pair.size() > 8 * Threads.CHUNK ? Costs.PARALLEL_GAIN : 1;
    return problem.v.partCount() * cycle / gain;
  }

  /**
   * Rows that are long, or do not repeat, give coarse levels that are fuller and slower to read.
   */
  private static double multigridProduct(MatrixPair pair) {
    double fullness = Math.min(1.5, Math.max(1, product(pair) / (10.0 * pair.size())));
    return 0.8 * fullness * (product(pair) + pair.matrix.cost());
  }

  private static double product(MatrixPair pair) {
    return (double) pair.matrix.rows.entries() + pair.size();
  }

  /** Whether all shifts are real, and leave a matrix like that of a diffusion problem. */
  private static boolean suitsMultigrid(MatrixPair pair, Problem problem) {
    if (!pair.isHermitian() || !pair.isReal() || pair.size() <= Thresholds.COARSEST_LEVEL) {
      return false;
    }
    if (problem.decaysAlongRealAxis()) {
      return resemblesDiffusion(pair.matrix.rows, -problem.decaySign());
    }
    for (double sign : new double[] {1, -1}) {
      if (problem.functions.stream().allMatch(f -> hasCutBehind(f, sign))) {
        return resemblesDiffusion(pair.matrix.rows, sign);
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

  /** Whether, in a sample of the rows of sign A, the diagonal balances negative couplings. */
  private static boolean resemblesDiffusion(Compressed a, double sign) {
    int unlike = 0;
    for (int sample = 0; sample < SAMPLED_ROWS; sample++) {
      int i = (int) (sample * GOLDEN_SECTION % 1 * a.size);
      double diagonal = sign * a.diagonal(i);
      double sum = 0;
      double positive = 0;
      for (int at = a.starts[i]; at < a.starts[i + 1]; at++) {
        sum += sign * a.re[at];
        positive += a.indices[at] == i ? 0 : Math.max(0, sign * a.re[at]);
      }
      if (positive > Thresholds.MOST_POSITIVE_COUPLING * diagonal
          || sum < -Thresholds.MOST_ROW_DEFICIT * diagonal) {
        unlike++;
      }
    }
    return unlike <= Thresholds.MOST_UNLIKE_ROWS * SAMPLED_ROWS;
  }

  /** The cost of factorising without any fill. */
  public static double leastFactorization(MatrixPair pair, Problem problem) {
    return guess(pair, problem, product(pair) / 2, 0);
  }

  private static double guess(MatrixPair pair, Problem problem, double fill, double operations) {
    return ordering(pair, problem) + factored(pair, problem, FEWEST_LEVELS, fill, operations);
  }

  private static double ordering(MatrixPair pair, Problem problem) {
    return Ordering.COST_PER_ENTRY * product(pair) / problem.work.columnsPerPole();
  }

  /**
   * What a mesh with the matrix's separator would cost; the factors are those of grids in two and
   * three dimensions. Other graphs, such as trees, can have far smaller separators than levels
   * show.
   */
  public static double likelyFactorization(MatrixPair pair, Problem problem) {
    if (pair.matrix.rows.entries() < Thresholds.TREE_LIKE_ROW * pair.size()) {
      return 0;
    }
    double separator = pair.separatorSize();
    double square = separator * separator;
    double planeFill = 4 * Math.min(square, pair.size()) * Math.log(1 + separator);
    double operations = 2 * square * separator;
    double mesh = guess(pair, problem, Math.max(planeFill, 6 * square), operations);
    if (Ordering.repaysDissection(operations, pair.isHermitian(), pair.matrix.rows.entries())) {
      mesh += Ordering.DISSECTION_IN_ORDERINGS * ordering(pair, problem);
    }
    return Math.min(mesh, ORDERINGS_AT_RISK * ordering(pair, problem));
  }

  /** Shift-and-invert if the functions decay, and else elimination. It computes the ordering. */
  public static double factorization(MatrixPair pair, Problem problem, Spectrum known) {
    boolean decays = problem.decays();
    double levels = decays ? 1 : levelsToEliminate(pair, problem, known);
    if ((decays && oscillates(pair, problem, known))
        || levels > mostLevels(problem)
        || !hasRoomToOrder(pair)) {
      return Double.POSITIVE_INFINITY;
    }
    Ordering ordering = pair.ordering(problem.work.threads);
    double factors = ordering.bytes(pair.isHermitian(), pair.isReal());
    double vectors = problem.v.bytes() * (decays ? SHIFT_INVERT_STEPS : 12 * levels);
    // Unless A is Hermitian, a second fit has to confirm the first.
    double fits =
        problem.function().isFitted()
            ? (pair.isHermitian() ? 1 : 2) * FIT * problem.functions.size()
            : 0;
    double risk = problem.leastRow() > 0 && !pair.isHermitian() ? RISK_IF_GRADED : 1;
    return 1.5 * factors + vectors + 6 * pair.matrix.bytes() <= Heap.capacity()
        ? risk * factored(pair, problem, levels, ordering.fill, ordering.operations)
            + fits / problem.work.columnsPerPole()
        : Double.POSITIVE_INFINITY;
  }

  static boolean hasRoomToOrder(MatrixPair pair) {
    return 16 * pair.matrix.bytes() <= Heap.capacity();
  }

  /** One factorisation. */
  static double factor(
      MatrixPair pair, boolean cholesky, boolean real, double fill, double operations) {
    return Ordering.factorCost(pair.matrix.rows.entries(), cholesky, real, fill, operations);
  }

  /** One solve for a real vector. */
  static double solve(MatrixPair pair, double fill) {
    return SOLVE_PER_ENTRY * fill + SOLVE_PER_ROW * pair.size();
  }

  private static double factored(
      MatrixPair pair, Problem problem, double levels, double fill, double operations) {
    double general = pair.isHermitian() ? 1 : NOT_HERMITIAN;
    double factor = factor(pair, pair.isHermitian(), pair.isReal(), fill, operations);
    double solve = problem.v.partCount() * (pair.isReal() ? 1 : 2) * solve(pair, fill);
    int columns = problem.work.columnsPerPole();
    if (problem.decays()) {
      double scalarWork = pair.isHermitian() ? SCALAR_WORK / 5 : 3 * SCALAR_WORK;
      double steps = problem.work.expectsSmooth() ? STEPS_IF_SMOOTH : SHIFT_INVERT_STEPS;
      return problem.decayGroups() * general * (factor / columns + steps * solve + scalarWork)
          + general * TimesCosts.results(problem, SHIFT_INVERT_STEPS);
    }
    // The estimate of the spectrum takes two factorisations and 25 solves.
    double setUp =
        (2 + 0.8 * levels) * factor
            + 25 * solve
            + SCALAR_WORK
            + SCHUR_OF_PENCIL * Math.pow(levels, 3);
    // Each level takes two complex solves, and a pass over the vectors of all levels.
    double each = levels * (3 * solve + 3 * levels * pair.size());
    return problem.functions.size() * general * (setUp / columns + each);
  }

  /** Whether the spectrum is a tall one, of a matrix too large to be spanned in full. */
  private static boolean oscillates(MatrixPair pair, Problem problem, Spectrum known) {
    if (problem.size() <= Thresholds.LONGEST_INVERSE_BASIS || pair.isHermitian()) {
      return false;
    }
    Box box = known.box();
    double shortest =
        problem.functions.stream().mapToDouble(f -> Math.abs(f.decayRate())).min().orElse(0);
    double damped = Thresholds.MOST_DAMPED_PHASE * shortest;
    return (known.hasEstimates()
            && box.top - box.bottom > Math.max(damped, 2 * (box.right - box.left)))
        || (pair.mass == null && new Moments(pair.matrix.rows).frequency(Complex.ONE) > damped);
  }

  /** The caller's own fraction has no shorter substitute, so it is eliminated if it can be. */
  private static double mostLevels(Problem problem) {
    Formula formula = problem.function().formula();
    boolean given = formula != null && formula.terms.get(0).kind == Formula.Kind.FRACTION;
    return given ? PencilSchur.LONGEST - 2 : Thresholds.MOST_FACTORIZATIONS;
  }

  /** Only a fit tells its own length, which is not worth knowing if the solves cost less. */
  private static double levelsToEliminate(MatrixPair pair, Problem problem, Spectrum known) {
    ScalarFunction f = problem.function();
    if (f.ripple().error() > problem.tolerance) {
      // Two fits would pass over it alike.
      return Double.POSITIVE_INFINITY;
    }
    if (f.isFitted() && leastFactorization(pair, problem) < FIT) {
      Ordering ordering = pair.ordering(problem.work.threads);
      if (factored(pair, problem, USUAL_LEVELS, ordering.fill, ordering.operations) < FIT) {
        return USUAL_LEVELS;
      }
    }
    return levels(problem, known, pair.isHermitian());
  }

  /** The length of the longest fraction. */
  private static double levels(Problem problem, Spectrum known, boolean normal) {
    if (!known.hasEstimates()) {
      return USUAL_LEVELS;
    }
    Box box = known.box();
    List<Complex> corners =
        new ArrayList<>(
            Arrays.asList(
                Complex.ofCartesian(box.left, box.top / 100),
                Complex.ofCartesian(box.right, box.bottom),
                Complex.ofCartesian(box.right, box.top)));
    if (problem.leastRow() > 0) {
      corners.add(Complex.ofCartesian(Math.copySign(problem.leastRow(), box.right), 0));
    }
    double longest = 0;
    for (ScalarFunction function : problem.functions) {
      Fitter fitter = Fitter.of(function, new Region(corners, normal));
      longest = Math.max(longest, fitter.predictedDegree(problem.tolerance));
    }
    return longest + UNSEEN_LEVELS;
  }
}
