package org.cfmatrix.cost;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.factor.Ordering;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.operator.Grading;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.spectrum.Spectrum;

/**
 * What the routes with componentwise errors are predicted to cost, in the unit of {@link Costs}.
 */
public final class ComponentwiseCosts {
  /** One multiply-add in double and double-double together, and in 64 decimal digits. */
  private static final double DOUBLE_DOUBLE = 2;

  private static final double DECIMAL = 300;

  /** Starting the loop over a row costs as much as so many of its entries. */
  private static final double ROW_OVERHEAD = 12;

  /** Dense products and inverses: for a Taylor series, a root by Newton's method, a logarithm. */
  private static final double SERIES_PRODUCTS = 25;

  private static final double ROOT_PRODUCTS = 40;
  private static final double LOG_PRODUCTS = 300;

  /**
   * Sparse products for each unit of the norm: in uniformisation, and in two short-stepped runs.
   */
  private static final double UNIFORMIZED_PRODUCTS = 2.5;

  private static final double TAYLOR_PRODUCTS = 22;

  /** The same for each unit of the spectral radius, in two runs of long steps. */
  private static final double LONG_TAYLOR_PRODUCTS = 10;

  /** The terms of a Taylor step until all entries that it reaches have underflowed. */
  private static final double LEAST_TERMS = 200;

  /** What each further time adds to them. */
  private static final double TERMS_OF_STOP = 40;

  /** The vector passes for one term. */
  private static final double TERM_PASSES = 2;

  /** The nodes of the quadrature for each unit of log s, and those beyond the spectrum. */
  private static final double NODES_PER_UNIT = 1.5;

  private static final double OUTER_NODES = 40;

  /** The range of log s that is expected beyond what the diagonal shows. */
  private static final double USUAL_RANGE = 10;

  /** A Pade step has four conjugate pairs of poles, and each of its eight solves is refined. */
  private static final double PADE_FACTORIZATIONS = 4;

  private static final double PADE_SOLVES = 16;

  /** Three runs are usual, each with twice the steps of the one before. */
  private static final int PADE_RUNS = 3;

  /** What a factorisation or a solve costs however small the matrix. */
  private static final double CALL_OVERHEAD = 3e3;

  private static final double CONTOUR_NODES = 400;
  private static final double CONTOUR_NODES_PER_UNIT = 60;

  /** Finding discs in which the values of a function are analytic. */
  private static final double CONTOUR_DISCS = 5e7;

  private ComponentwiseCosts() {}

  /** Forming f(A) with so many bits, if that has so many entries in a row. */
  public static double dense(
      MatrixPair pair, double row, Formula formula, boolean complex, int bits) {
    double norm = Math.min(pair.matrix.enclosure().radius() * pair.inverseMassNorm(), 1e300);
    double products = 0;
    boolean inverts = formula.reciprocal;
    Formula.Term previous = null;
    for (Formula.Term term : formula.terms) {
      inverts |= term.kind != Formula.Kind.PHI;
      boolean mirrored = previous != null && pair.isReal() && term.isConjugateOf(previous);
      products +=
          mirrored ? 1 : denseProducts(term, Math.log1p(norm * term.scale.abs()) / Math.log(2));
      previous = term;
    }
    double size = pair.size() * (complex ? 2.0 : 1.0);
    double perOperation = bits <= 106 ? DOUBLE_DOUBLE : DECIMAL * Math.pow(bits / 212.0, 2);
    // The pivoting of an inverse fills in much of what the result leaves empty.
    double share = inverts ? Math.sqrt(row / pair.size()) : row / pair.size();
    return products * size * size * (size * share + ROW_OVERHEAD) * perOperation;
  }

  /** The products of f(A) with one vector, in double and in double-double. */
  public static double denseImage(Problem problem) {
    return 2 * ROW_OVERHEAD * Math.pow((double) problem.size() * problem.v.partCount(), 2);
  }

  private static double denseProducts(Formula.Term term, double squarings) {
    switch (term.kind) {
      case PHI:
        return SERIES_PRODUCTS + (squarings + 8) * (1 + term.parameter);
      case POWER:
        double part = Math.abs(term.parameter % 1);
        return 2
            + Math.abs(term.parameter)
            + (part == 0 ? 0 : part == 0.5 ? ROOT_PRODUCTS : LOG_PRODUCTS);
      case LOG:
        return LOG_PRODUCTS;
      case SIGN:
        return ROOT_PRODUCTS;
      case TANH:
        return SERIES_PRODUCTS + 4 * (squarings + 8);
      default:
        return 4 * (1.0 + Objects.requireNonNull(term.fraction).length());
    }
  }

  /** Taylor steps for a shifted t A of this norm; infinite if they would not end in their limit. */
  public static double taylor(Problem problem, double norm, boolean nonnegative, int stops) {
    return taylorSteps(
        problem, norm * (nonnegative ? UNIFORMIZED_PRODUCTS : TAYLOR_PRODUCTS), stops);
  }

  /** Long steps for a shifted t A of this spectral radius. */
  public static double longTaylor(Problem problem, double radius, int stops) {
    return taylorSteps(problem, radius * LONG_TAYLOR_PRODUCTS, stops);
  }

  private static double taylorSteps(Problem problem, double ofTime, int stops) {
    double products = LEAST_TERMS + (stops - 1) * TERMS_OF_STOP + ofTime;
    double step = problem.operator.cost() + TERM_PASSES * problem.size() + CALL_OVERHEAD / 10;
    return products <= problem.work.limit((int) Thresholds.MOST_STEPPING_PRODUCTS)
        ? products * problem.v.partCount() * step
        : Double.POSITIVE_INFINITY;
  }

  /** The cost of other routes below which several factorisations are not worth pricing. */
  public static double leastFactorizations(MatrixPair pair, Problem problem) {
    return 4 * SolveCosts.leastFactorization(pair, problem);
  }

  public static double likelyFactorizations(MatrixPair pair, Problem problem) {
    return 4 * SolveCosts.likelyFactorization(pair, problem);
  }

  /** One run of so many Pade steps. */
  public static double padeRun(MatrixPair pair, Problem problem, double steps) {
    return PADE_FACTORIZATIONS * factorization(pair, problem, true, PADE_FACTORIZATIONS)
        + steps * PADE_SOLVES * solve(pair, problem, true);
  }

  public static double padeRuns(MatrixPair pair, Problem problem, double firstSteps) {
    double cost = 0;
    for (int run = 0; run < PADE_RUNS; run++) {
      cost += padeRun(pair, problem, Math.scalb(firstSteps, run));
    }
    return cost;
  }

  /** The same if a solve cost no more than a product. */
  public static double leastPadeRuns(Problem problem, double firstSteps) {
    return ((1 << PADE_RUNS) - 1) * firstSteps * PADE_SOLVES * problem.operator.cost();
  }

  /** One node of the quadrature. */
  public static double node(MatrixPair pair, Problem problem, boolean complex) {
    return factorization(pair, problem, complex, 2) / Costs.PARALLEL_GAIN
        + 3 * solve(pair, problem, complex);
  }

  /** With the price of elimination on top, so that the fraction goes first unless A is graded. */
  public static double quadrature(MatrixPair pair, Problem problem, Spectrum known) {
    DoubleSummaryStatistics logs =
        Arrays.stream(pair.matrix.rows.diagonal())
            .filter(entry -> entry != 0)
            .map(entry -> Math.log(Math.abs(entry)))
            .summaryStatistics();
    double range = USUAL_RANGE + Math.max(0, logs.getMax() - logs.getMin());
    // Unless A is Hermitian, a second and third sum have to confirm the first.
    double nodes = (OUTER_NODES + NODES_PER_UNIT * range) * (pair.isHermitian() ? 1 : 4);
    double elimination =
        problem.leastRow() > 0 ? 0 : SolveCosts.factorization(pair, problem, known);
    return problem.functions.size() * nodes * node(pair, problem, !pair.isReal())
        + (Double.isFinite(elimination) ? elimination : 0);
  }

  public static double leastContour(Problem problem) {
    return CONTOUR_DISCS + CONTOUR_NODES * (CALL_OVERHEAD + 3 * problem.operator.cost());
  }

  /** Two contours, with more nodes for each octave of a graded matrix, or towards a singularity. */
  public static double contour(MatrixPair pair, Problem problem) {
    Grading grading = pair.operator().grading();
    double norm = pair.matrix.enclosure().radius() * pair.inverseMassNorm();
    double least = grading == null ? norm : grading.least;
    List<Complex> eigenvalues = problem.function().eigenvalues();
    if (eigenvalues != null && problem.function().hasSingularities()) {
      for (Complex z : eigenvalues) {
        least = Math.min(least, z.abs() > 0 ? z.abs() : norm);
      }
    }
    double range = Math.max(0, Math.log(norm / least));
    return CONTOUR_DISCS
        + (CONTOUR_NODES + CONTOUR_NODES_PER_UNIT * range) * node(pair, problem, true);
  }

  /** The same once the nodes of one are known. A third has to enclose inexact eigenvalues. */
  public static double contour(
      MatrixPair pair, Problem problem, int nodes, boolean symmetric, boolean exact) {
    double contours = 2 + (exact ? 0 : 1.0 / problem.work.columns());
    return contours * nodes * node(pair, problem, true) / (symmetric && pair.isReal() ? 2 : 1);
  }

  /** Infinite unless so many factorisations fit the heap together. */
  private static double factorization(
      MatrixPair pair, Problem problem, boolean complex, double together) {
    if (!SolveCosts.hasRoomToOrder(pair)) {
      return Double.POSITIVE_INFINITY;
    }
    Ordering ordering = pair.ordering(problem.work.threads);
    boolean symmetric = pair.isHermitian() && (!complex || pair.isReal());
    double bytes = together * ordering.bytes(symmetric, !complex);
    return bytes + 6 * pair.matrix.bytes() <= Heap.capacity()
        ? CALL_OVERHEAD
            + SolveCosts.factor(pair, symmetric, !complex, ordering.fill, ordering.operations)
        : Double.POSITIVE_INFINITY;
  }

  private static double solve(MatrixPair pair, Problem problem, boolean complex) {
    return SolveCosts.hasRoomToOrder(pair)
        ? CALL_OVERHEAD / 10
            + (complex ? 3 : 1) * SolveCosts.solve(pair, pair.ordering(problem.work.threads).fill)
        : Double.POSITIVE_INFINITY;
  }
}
