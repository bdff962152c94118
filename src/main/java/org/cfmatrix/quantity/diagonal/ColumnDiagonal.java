package org.cfmatrix.quantity.diagonal;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.cfmatrix.choice.Digits;
import org.cfmatrix.cost.DiagonalCosts;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.quantity.Call;
import org.cfmatrix.quantity.Restriction;
import org.cfmatrix.runtime.Interruption;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/**
 * The diagonal of f(A) from its columns. The first pass goes in batches, between which the caller
 * may stop it. A further pass takes only the columns whose errors count.
 */
final class ColumnDiagonal extends Digits {
  /** The share of the tolerance for a column; its error counts against one of its entries. */
  private static final double SHARE = 1.0 / 32;

  /** A column that the eigenvectors miss takes a Schur form of its own, so it waits for a need. */
  private static final double SHARE_OF_EIGENVECTORS = 1.0 / 4;

  /** Beyond this logarithm, a sum of entries is near the end of the range. */
  private static final double LARGE = 600;

  /** Columns that miss their tolerance set that of the later ones, up to this. */
  private static final double MOST_RELAXED = 1e-3;

  /** The batches double up to so many columns. */
  private static final int LARGEST_BATCH = 129;

  private final DiagonalProblem problem;

  /** The places that share each product. */
  private final int[][] groups;

  /** The best so far for each product: its entries at those places, and their errors. */
  private final Solution[] parts;

  /** The largest relative error of a column in the latest pass. */
  private double reached;

  private @Nullable Solution best;

  /** The columns that the first pass has taken, and what each cost in its latest batch. */
  private int taken;

  private double costOfEach;

  /** What the first pass asks of the next batch, and the products for that. */
  private double asked;

  private @Nullable Call products;

  /** The logarithm of the largest error of a column that could do no better. */
  private double logOfFloor = Double.NEGATIVE_INFINITY;

  ColumnDiagonal(DiagonalProblem problem) {
    super(problem.finest());
    this.problem = problem;
    groups = problem.groups();
    parts = new Solution[groups.length];
    asked = Math.max(firstTolerance(problem), problem.finest());
  }

  static double firstTolerance(DiagonalProblem problem) {
    MatrixPair pair = problem.whole.analysis.pair;
    boolean byEigenvectors =
        pair != null
            && !pair.isHermitian()
            && problem.whole.f.isBlackBox()
            && problem.settings.isAuto()
            && problem.whole.mayRetry()
            && !problem.quantity.isSum()
            && DiagonalCosts.forming(pair, problem.whole.f, problem.size())
                <= DiagonalCosts.SECOND_TRY;
    return (byEigenvectors ? SHARE_OF_EIGENVECTORS : SHARE) * problem.settings.tolerance;
  }

  /** Takes the next batch of the first pass, and tells whether more are to come. */
  boolean advance() {
    if (taken == groups.length) {
      return false;
    }
    int from = taken;
    taken = Math.min(groups.length, from + Math.min(from + 1, LARGEST_BATCH));
    problem.work.expectColumns(groups.length);
    products = products == null ? problem.products(problem.settingsFor(asked)) : products;
    double before = problem.work.spent();
    double[] errors = new double[taken - from];
    products.forEach(
        errors.length,
        k -> vector(from + k),
        (column, k) -> {
          take(column, from + k);
          errors[k] = column.relativeError();
          if (errors[k] > asked) {
            logOfFloor = Math.max(logOfFloor, DiagonalProblem.logOfError(parts[from + k]));
          }
        });
    // The first column has paid for what the routes set up.
    costOfEach = from == 0 ? 0 : (problem.work.spent() - before) / errors.length;
    Arrays.sort(errors);
    double usual = errors[errors.length / 2];
    if (usual > asked && usual < MOST_RELAXED && !hasLastResort()) {
      // Each further column would try the same routes in vain.
      asked = 2 * usual;
      products = null;
    }
    return taken < groups.length;
  }

  double remainingCost() {
    return (groups.length - taken) * costOfEach;
  }

  /** Whether the columns are sure to miss the tolerance, and likely to do no better than this. */
  boolean cannotImproveOn(Solution rival) {
    return !problem.settings.entrywise
        && !hasLastResort()
        && logOfFloor > rival.logOfNorm() + Math.log(problem.settings.tolerance)
        && logOfFloor + Math.log(groups.length) / 2 >= DiagonalProblem.logOfError(rival);
  }

  /** The componentwise routes may yet resolve a small general matrix. */
  private boolean hasLastResort() {
    return problem.hasFewColumns()
        && problem.whole.f.formula() != null
        && !problem.whole.analysis.operator().isHermitian();
  }

  /** So small an error in each column would still leave the result half of its tolerance. */
  private double logOfNegligible(Solution result) {
    double count = !problem.quantity.isSum() ? Math.sqrt(groups.length) : problem.size();
    return result.logOfNorm() + Math.log(problem.settings.tolerance / (2 * count));
  }

  /** With mayRepeat, a miss is followed by passes that ask more of each column. */
  Solution compute(boolean mayRepeat) {
    boolean repeats = mayRepeat && problem.whole.mayRetry();
    boolean entrywise = problem.settings.entrywise;
    double first = Math.max(firstTolerance(problem), problem.finest());
    if (!ask(first, repeats ? 2 : 1)
        && repeats
        && (entrywise
            || (problem.size() <= DiagonalCosts.FEW_COLUMNS && problem.whole.f.formula() != null)
            || (problem.quantity == Quantity.ENTRIES
                && problem.hasFewColumns()
                && problem.whole.affordsSmallEntries()))) {
      // The componentwise routes resolve a diagonal entry that is far smaller than its column.
      pass(problem.settingsFor(entrywise ? first : 0).withEntrywise(true));
    }
    return Objects.requireNonNull(best);
  }

  @Override
  protected double solve(double tolerance) {
    if (best != null) {
      pass(problem.settingsFor(tolerance));
      return reached;
    }
    while (advance()) {
      Interruption.check();
    }
    best = assemble();
    if (asked > tolerance && miss() > 1 && logOfFloor < logOfNegligible(best)) {
      // The columns that missed were too small to matter, and no guide for the others.
      pass(problem.settingsFor(tolerance));
    }
    return reached;
  }

  @Override
  protected double miss() {
    return problem.errorOf(Objects.requireNonNull(best)) / problem.settings.tolerance;
  }

  private void pass(Settings settings) {
    double negligible = logOfNegligible(Objects.requireNonNull(best));
    int[] chosen =
        IntStream.range(0, groups.length)
            .filter(
                k ->
                    problem.settings.entrywise
                        || !(DiagonalProblem.logOfError(parts[k]) < negligible))
            .toArray();
    problem.work.expectColumns(chosen.length);
    reached = 0;
    problem
        .products(settings)
        .forEach(chosen.length, k -> vector(chosen[k]), (column, k) -> take(column, chosen[k]));
    best = assemble();
  }

  private Vec vector(int k) {
    Vec v = Vec.zeros(problem.size(), false);
    for (int i : groups[k]) {
      v.re()[problem.places.columns[i]] = 1;
    }
    return v;
  }

  private void take(Solution column, int k) {
    Solution part =
        Restriction.entries(
            column, Arrays.stream(groups[k]).map(e -> problem.places.rows[e]).toArray());
    if (!Double.isFinite(column.norm) || Double.isNaN(column.logScale)) {
      part = Solution.unsolved(part.y, column.obstacle);
    }
    reached = Math.max(reached, column.relativeError());
    if (parts[k] == null || isBetter(part, parts[k])) {
      parts[k] = part;
    }
  }

  private boolean isBetter(Solution part, Solution earlier) {
    return problem.settings.entrywise
        ? problem.better(earlier, part).equals(part)
        : DiagonalProblem.logOfError(part) < DiagonalProblem.logOfError(earlier);
  }

  private Solution assemble() {
    double largest = Arrays.stream(parts).mapToDouble(Solution::logOfNorm).max().orElse(0);
    double logScale =
        Math.abs(largest) > LARGE && Double.isFinite(largest) ? Math.rint(largest) : 0;
    Vec diagonal =
        Vec.zeros(problem.places.count(), Arrays.stream(parts).anyMatch(s -> s.y.isComplex()));
    double[] entryErrors = new double[diagonal.size()];
    double[] partErrors = new double[groups.length];
    double errorOfSum = 0;
    int worst = 0;
    int degree = 0;
    for (int k = 0; k < groups.length; k++) {
      Solution part = parts[k];
      Vec entries = DiagonalProblem.inScale(part, logScale);
      double shift = part.logScale - logScale;
      double rounding =
          shift == 0 ? 0 : Scalars.EPSILON * (logScale == 0 ? 2 : 2 + Math.abs(shift));
      double[] own = part.entryErrors();
      double sum = 0;
      for (int j = 0; j < groups[k].length; j++) {
        int i = groups[k][j];
        for (int p = 0; p < entries.partCount(); p++) {
          diagonal.part(p)[i] = entries.part(p)[j];
        }
        entryErrors[i] =
            DiagonalProblem.timesExp(own == null ? part.error : own[j], shift)
                + rounding * entries.modulus(j);
        sum += entryErrors[i];
      }
      partErrors[k] = DiagonalProblem.timesExp(part.error, shift) + rounding * entries.norm();
      errorOfSum += Math.min(sum, Math.sqrt(groups[k].length) * partErrors[k]);
      worst = partErrors[k] > partErrors[worst] ? k : worst;
      degree = Math.max(degree, part.degree);
    }
    // A column that meets its own tolerance names no obstacle.
    Obstacle obstacle =
        reached > firstTolerance(problem) ? parts[worst].obstacle : Obstacle.ROUNDING;
    Solution result =
        problem.quantity.of(
            diagonal, logScale, Vec.wrap(partErrors, null).norm(), errorOfSum, degree, obstacle);
    return (problem.settings.entrywise ? result.withEntryErrors(entryErrors, obstacle) : result)
        .foundBy(parts[worst].route(), parts[worst].method(), false);
  }
}
