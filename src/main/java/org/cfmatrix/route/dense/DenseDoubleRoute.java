package org.cfmatrix.route.dense;

import java.util.Objects;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.cost.DenseCosts;
import org.cfmatrix.cost.Moments;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.dense.Inverse;
import org.cfmatrix.dense.Pivots;
import org.cfmatrix.dense.SplitProduct;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.Ray;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.Grading;
import org.cfmatrix.precise.DefectiveZero;
import org.cfmatrix.precise.DoubleEvaluation;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.spectrum.Domain;
import org.jspecify.annotations.Nullable;

/**
 * Forms a {@link MeasuredFunction} of any A, by scaling and squaring or by Newton's iteration. It
 * works from the {@link Formula} of f, not from a fraction. Each stage has one more slice of a
 * {@link SplitProduct}. A Hermitian A comes here after the {@link EigenRoute}, whose errors are
 * relative to the largest column.
 */
public final class DenseDoubleRoute extends FormingRoute {
  /** Rows or links below this share of the norm may have eigenvalues that pass for zeros. */
  private static final double LEAST_GRADE = 1e-12;

  /** A matrix with a smaller condition is not searched for zero eigenvalues. */
  private static final double REGULAR = 1e11;

  /** A matrix with this share of its entries is full. */
  private static final double FULL = 0.6;

  private static final int POWER_STEPS = 6;

  private final EigenRoute eigen;
  private @Nullable Moments moments;
  private @Nullable Pivots pivots;
  private boolean pivotsKnown;
  private boolean nearlySingular;
  private boolean defective;

  public DenseDoubleRoute(EigenRoute eigen, Settings settings) {
    super("dense-double", eigen.pair, settings);
    this.eigen = eigen;
  }

  @Override
  boolean takes(ScalarFunction function) {
    Formula formula = function.formula();
    return formula != null && DoubleEvaluation.takes(formula);
  }

  @Override
  int stages() {
    return SplitProduct.MOST_SLICES;
  }

  @Override
  int firstStage(ScalarFunction function, double tolerance) {
    return DenseCosts.leastSlices(function, radius(), tolerance) - 1;
  }

  @Override
  double setUpCost(Problem problem) {
    double before = EigenRoute.suits(pair) ? eigen.setUpCost(problem) : 0;
    return before + DenseCosts.twoRuns(pair, problem, radius());
  }

  @Override
  double leastIteration(Problem problem) {
    if (problem.work.hasManyTimes() && Ray.of(problem.functions) != null) {
      // One propagator serves all those times, so a matrix for each must not go ahead of it.
      return 0;
    }
    if (EigenRoute.suits(pair)) {
      return 0;
    }
    double oscillation = pair.mass == null ? DenseCosts.oscillation(problem, moments()) : 0;
    return Math.max(super.leastIteration(problem), oscillation);
  }

  /** A guess at the spectral radius. */
  private double radius() {
    double bound = pair.matrix.enclosure().radius() * pair.inverseMassNorm();
    return pair.mass != null || pair.isHermitian() ? bound : Math.min(bound, moments().radius());
  }

  private synchronized Moments moments() {
    if (moments == null) {
      moments = new Moments(pair.matrix.rows);
    }
    return moments;
  }

  @Override
  FormedFunction form(ScalarFunction function, int stage, Threads threads) {
    if (eigen.hasShownUndefined(function)) {
      return FormedFunction.NONE;
    }
    Formula formula = Objects.requireNonNull(function.formula());
    boolean real = pair.isReal() && function.isReal();
    FormedFunction measured =
        new MeasuredFunction(
            (run, deferred, own) -> {
              try {
                DoubleEvaluation.Argument argument = argument(function, own);
                return new DoubleEvaluation(formula, argument, stage + 1, run, deferred, own);
              } catch (DefectiveZero e) {
                defective = true;
                throw e;
              }
            },
            stage + 1,
            formula.isExp(),
            real);
    if (stage == 1 && !EigenRoute.suits(pair) && !nearlySingular && formula.terms.get(0).hasCut()) {
      // Newton's iteration with more digits costs several times as much as the eigenvectors.
      FormedFunction diagonalized = eigen.diagonalized(function, threads);
      return problem -> {
        Solution solution = diagonalized.times(problem);
        return solution != null && isSolved(problem, solution) ? solution : measured.times(problem);
      };
    }
    return stage == 0 && SchurRoot.takes(formula)
        ? new WithSchurRoot(measured, formula, real)
        : measured;
  }

  /** Falls back on the Schur form where Newton's iteration fails on a singular matrix. */
  private final class WithSchurRoot implements FormedFunction {
    final FormedFunction measured;
    final Formula formula;
    final boolean real;
    @Nullable SchurRoot root;
    boolean tried;

    WithSchurRoot(FormedFunction measured, Formula formula, boolean real) {
      this.measured = measured;
      this.formula = formula;
      this.real = real;
    }

    @Override
    public @Nullable Solution times(Problem problem) {
      Solution solution = measured.times(problem);
      if (solution != null) {
        return solution;
      }
      Threads threads = problem.work.threads;
      if (!tried && isFullAndSingular(threads)) {
        root = SchurRoot.of(pair.denseQuotient(threads), formula, real, threads);
      }
      tried = true;
      return root == null ? null : root.times(problem);
    }
  }

  /** The entries of a sparse or graded matrix may well determine its tiny eigenvalues. */
  private boolean isFullAndSingular(Threads threads) {
    double size = pair.size();
    if (!nearlySingular
        || defective
        || pair.isHermitian()
        || pair.matrix.rows.entries() < FULL * size * size) {
      return false;
    }
    DenseMatrix a = pair.matrix.dense();
    try {
      double condition =
          Inverse.componentwiseCondition(a, new Inverse(a, threads).matrix, POWER_STEPS);
      return !(Domain.uncertainty(condition, pair.size()) < 1);
    } catch (ArithmeticException singular) {
      return true;
    }
  }

  @Override
  @Nullable Complex suspect(ScalarFunction function) {
    return defective && function.vanishesAtZero() ? Complex.ZERO : null;
  }

  private DoubleEvaluation.Argument argument(ScalarFunction function, Threads threads) {
    DenseMatrix a = pair.matrix.dense();
    DenseMatrix mass = pair.mass == null ? null : pair.mass.dense();
    if (!Domain.isZero(function, pair.operator().enclosure(), Complex.ZERO, 0)) {
      return new DoubleEvaluation.Argument(a, mass, null);
    }
    if (!pivotsKnown) {
      Grading grading = pair.operator().grading();
      nearlySingular =
          (grading == null || grading.least > LEAST_GRADE * radius())
              && !(a.condition(threads) < REGULAR);
      Pivots own = nearlySingular ? Pivots.ofSingular(a, threads) : null;
      pivots = own == null || mass == null ? own : own.in(pair.denseQuotient(threads), threads);
      pivotsKnown = true;
    }
    return new DoubleEvaluation.Argument(a, mass, pivots);
  }
}
