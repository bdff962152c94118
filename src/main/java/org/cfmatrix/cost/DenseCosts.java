package org.cfmatrix.cost;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.cfmatrix.dense.Gemm;
import org.cfmatrix.dense.SplitProduct;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.precise.DoubleEvaluation;
import org.cfmatrix.problem.Problem;

/**
 * What forming f(A) on the kernels for doubles is predicted to cost, in the unit of {@link Costs}.
 */
public final class DenseCosts {
  /** The largest matrix that is formed. */
  public static final int LARGEST = SplitProduct.LARGEST;

  /** One multiply-add of a threaded matrix product, and of a product with a vector. */
  private static final double MULTIPLY_ADD = Gemm.MULTIPLY_ADD;

  private static final double VECTOR_MULTIPLY_ADD = 0.25;

  /** The passes over the matrices beside a product, for each entry. */
  private static final double PASSES = 4;

  /** The same for each slice, where there are several. */
  private static final double SLICE_PASSES = 10;

  /** The estimate of the error of exp, in roundings of its largest argument. */
  private static final double ROUNDINGS = 8;

  /** The work of each method in matrix products. */
  private static final double EIGEN_PRODUCTS = 20;

  private static final double PENCIL_PRODUCTS = 6;

  private static final double SERIES_PRODUCTS = 8;
  private static final double INVERSE_PRODUCTS = 3;
  private static final double ROOT_PRODUCTS = 30;
  private static final double LOG_PRODUCTS = 60;

  /** The Schur form with its eigenvectors, for each cube of the size. */
  private static final double GENERAL_EIGEN = 9;

  /** A million values of a black box and more, in search of narrow features. */
  private static final double SCAN = 5e8;

  /** Over many decades, Newton's iteration takes more steps, and often a second slice. */
  private static final double GRADED_NEWTON = 3;

  /** Fitting a fraction, and one of its levels at one eigenvalue. */
  private static final double FIT = 5e5;

  private static final double LEVEL = 60;
  private static final double MOST_LEVELS = 4000;

  /** The matrices that are held while one is formed, and those that are kept for each function. */
  private static final double WORK_MATRICES = 16;

  private static final double KEPT_MATRICES = 3;

  /** A matrix product takes as long as one product with each sampled vector for so many rows. */
  private static final double ROWS_PER_REPEAT = 12;

  /** The steps of a quick Krylov iteration. */
  private static final double FEW_STEPS = 20;

  /** Time steps on a matrix that is not Hermitian often fall short, and have to be done again. */
  private static final double STEPPING_RISK = 2;

  private DenseCosts() {}

  /** The memory at the peak. Later stages hold two doubles for each entry, and the slices. */
  public static double bytes(Problem problem, int stage) {
    double matrices = WORK_MATRICES + (1 + stage) * KEPT_MATRICES * problem.functions.size();
    double parts = problem.operator.isReal() && problem.function().isReal() ? 1 : 2;
    for (Formula.Term term : terms(problem.function())) {
      matrices += term.kind == Formula.Kind.PHI ? term.parameter : 0;
      parts = term.scale.getImaginary() == 0 ? parts : 2;
    }
    return (stage == 0 ? 1 : 2) * matrices * parts * Double.BYTES * problem.size() * problem.size();
  }

  /** The products of the formed matrices with one vector. */
  public static double products(Problem problem) {
    double entries = Math.pow((double) problem.size() * problem.v.partCount(), 2);
    return problem.functions.size() * VECTOR_MULTIPLY_ADD * entries;
  }

  /**
   * Below this cost for one vector, no Krylov iteration is worth starting. A single vector starts
   * one all the same, since that pauses if it has to; except Arnoldi's on a small matrix.
   */
  public static double leastIteration(Problem problem) {
    boolean pauses = problem.operator.isHermitian() || problem.size() > Thresholds.SMALL_GENERAL;
    if (pauses) {
      double steps = FEW_STEPS * Costs.lanczosStep(problem) + 2 * Costs.lanczosCheck(FEW_STEPS);
      return problem.work.columns() > 1 ? steps : 0;
    }
    double radius = problem.operator.enclosure().radius();
    double phase = phase(problem.functions.get(problem.functions.size() - 1), radius);
    return Costs.schur(Math.min(problem.size(), FEW_STEPS + phase));
  }

  /** What the time steps through an oscillation would cost one vector; 0 if there is none. */
  public static double oscillation(Problem problem, Moments moments) {
    double radians = 0;
    for (ScalarFunction function : problem.functions) {
      for (Formula.Term term : formula(function).terms) {
        radians =
            Math.max(radians, term.kind == Formula.Kind.PHI ? moments.frequency(term.scale) : 0);
      }
    }
    return STEPPING_RISK * Costs.stepping(problem, Costs.steppingProducts(problem, radians, 0));
  }

  /**
   * The eigendecomposition, and for each function a fraction and, for many vectors, two products.
   */
  public static double eigen(MatrixPair pair, Problem problem) {
    boolean fullMass = pair.mass != null && pair.mass.rows.entries() > pair.size();
    double cost =
        (EIGEN_PRODUCTS + (fullMass ? PENCIL_PRODUCTS : 0)) * product(pair, !pair.isReal());
    for (ScalarFunction function : problem.functions) {
      double phase = phase(function, pair.matrix.enclosure().radius());
      double levels = FEW_STEPS + (function.decayRate() == 0 ? Math.min(phase, MOST_LEVELS) : 0);
      cost += FIT + LEVEL * levels * pair.size();
      cost += expands(problem) ? 2 * product(pair, !pair.isReal() || !function.isReal()) : 0;
    }
    return cost;
  }

  /** Whether the vectors are so many that multiplying out Q f(D) inv(Q) saves work. */
  public static boolean expands(Problem problem) {
    return ROWS_PER_REPEAT * problem.work.columns() >= problem.size();
  }

  /** Without its eigenvalues, all other routes scan a black box, which their prices leave out. */
  public static double lessScan(Problem problem, double cost) {
    ScalarFunction f = problem.function();
    return f.isBlackBox() && f.eigenvalues() == null ? Math.max(cost - SCAN, cost / 5) : cost;
  }

  /** What a matrix that is not Hermitian adds to that. */
  public static double eigenvectors(MatrixPair pair) {
    return (pair.isReal() ? 1 : 1.5) * GENERAL_EIGEN * Math.pow(pair.size(), 3);
  }

  /** The last squarings of exp that cost more than products with the vectors in their place. */
  public static int deferredSquarings(Problem problem) {
    return Math.max(
        0, Math.getExponent(problem.size() / (ROWS_PER_REPEAT * problem.work.columns())));
  }

  /** The fewest slices with which squaring leaves the tolerance; one too many if none do. */
  public static int leastSlices(ScalarFunction function, double radius, double tolerance) {
    double roundings = ROUNDINGS * phase(function, radius);
    int slices = 1;
    while (slices <= SplitProduct.MOST_SLICES
        && !(roundings * DoubleEvaluation.unit(slices) < tolerance)) {
      slices++;
    }
    return slices;
  }

  /** Two runs for each function; infinite if squaring is going to spoil the result. */
  public static double twoRuns(MatrixPair pair, Problem problem, double norm) {
    double cost = 0;
    for (ScalarFunction function : problem.functions) {
      Formula formula = formula(function);
      int slices = leastSlices(function, norm, problem.tolerance);
      if (slices > SplitProduct.MOST_SLICES) {
        return Double.POSITIVE_INFINITY;
      }
      double products = (formula.reciprocal ? 1 : 0) + (pair.mass == null ? 0 : 2);
      boolean complex = !pair.isReal();
      Formula.Term previous = null;
      for (Formula.Term term : formula.terms) {
        boolean mirrored = previous != null && pair.isReal() && term.isConjugateOf(previous);
        products += mirrored ? 0 : productsOf(term, norm);
        complex |= term.scale.getImaginary() != 0;
        previous = term;
      }
      if (formula.isExp()) {
        // The products with the vectors cost about one squaring.
        products -= Math.min(deferredSquarings(problem), log2(1 + phase(function, norm))) - 1;
      }
      products *= problem.leastRow() > 0 ? GRADED_NEWTON : 1;
      cost += 2 * products * product(pair, complex, slices);
    }
    return cost;
  }

  private static double productsOf(Formula.Term term, double norm) {
    double squarings = log2(1 + norm * term.scale.abs());
    switch (term.kind) {
      case PHI:
        return SERIES_PRODUCTS + term.parameter + squarings * (1 + term.parameter);
      case TANH:
        return SERIES_PRODUCTS + (1 + squarings) * (2 + INVERSE_PRODUCTS);
      case POWER:
        double part = Math.abs(term.parameter % 1);
        return INVERSE_PRODUCTS * log2(1 + Math.abs(term.parameter))
            + (part == 0 ? 0 : part == 0.5 ? ROOT_PRODUCTS : LOG_PRODUCTS + SERIES_PRODUCTS);
      case SIGN:
        return ROOT_PRODUCTS;
      default:
        return LOG_PRODUCTS;
    }
  }

  /** The largest argument of an exponential in the formula, on a spectrum of this radius. */
  private static double phase(ScalarFunction function, double radius) {
    double phase = 0;
    for (Formula.Term term : terms(function)) {
      if (term.kind == Formula.Kind.PHI || term.kind == Formula.Kind.TANH) {
        phase = Math.max(phase, radius * term.scale.abs());
      }
    }
    return phase;
  }

  private static double product(MatrixPair pair, boolean complex, int slices) {
    double passes = slices == 1 ? 0 : slices * SLICE_PASSES * (complex ? 2 : 1);
    return SplitProduct.products(slices) * product(pair, complex)
        + passes * pair.size() * pair.size();
  }

  private static double product(MatrixPair pair, boolean complex) {
    double size = pair.size();
    return size
        * size
        * (complex ? 4 * MULTIPLY_ADD * size + 2 * PASSES : MULTIPLY_ADD * size + PASSES);
  }

  private static List<Formula.Term> terms(ScalarFunction function) {
    Formula formula = function.formula();
    return formula == null ? Collections.emptyList() : formula.terms;
  }

  private static Formula formula(ScalarFunction function) {
    return Objects.requireNonNull(function.formula());
  }

  private static double log2(double x) {
    return Math.log(x) / Math.log(2);
  }
}
