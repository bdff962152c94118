package org.cfmatrix.quantity.form;

import java.util.Arrays;
import java.util.BitSet;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.cfmatrix.choice.Digits;
import org.cfmatrix.cost.FormThresholds;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.quantity.Call;
import org.cfmatrix.quantity.Ranges;
import org.cfmatrix.quantity.Restriction;
import org.cfmatrix.sparse.Reachability;

/**
 * The inner products with one vector f(A) v, which is solved with as many more digits as they
 * cancel. All vectors are scaled by their own exponents.
 */
final class Image extends Digits {
  /** A first solve allows for a cosine down to this; most forms then need no second one. */
  private static final double LEAST_EXPECTED_COSINE = 1.0 / 64;

  private static final int MOST_SOLVES = 3;

  private final Call call;
  private final double goal;
  private final InnerProducts left;
  private final boolean eachEntry;
  private final int exponent;
  private final Vec unit;
  private Solution best;
  private double error = Double.POSITIVE_INFINITY;

  /** The least relative error of f(A) v so far. */
  double vectorError = Double.POSITIVE_INFINITY;

  /** With eachEntry, the tolerance holds for each inner product, and not just for their norm. */
  Image(Call call, InnerProducts left, Vec v, boolean eachEntry) {
    super(FormThresholds.FINEST_TOLERANCE);
    this.call = call;
    this.left = left;
    this.eachEntry = eachEntry;
    goal = call.settings.tolerance;
    exponent = Ranges.exponent(v);
    unit = Ranges.scaled(v, exponent);
    best = Solution.zero(Vec.zeros(left.exponents.length, false));
  }

  Solution compute() {
    double cosine = Math.max(LEAST_EXPECTED_COSINE, left.largestCosine(unit));
    if (!ask(FormThresholds.firstTolerance(goal, cosine / 4), call.mayRetry() ? MOST_SOLVES : 1)
        && call.mayRetry()
        && takesSmallEntries()) {
      improve(call.entrywise(true), FormThresholds.entrywiseTolerance(goal));
    }
    return best;
  }

  @Override
  protected double solve(double tolerance) {
    return improve(call.entrywise(false), tolerance);
  }

  /** An error above 1 only shows that the form is smaller still. */
  @Override
  protected double miss() {
    return Math.min(error, 1) / goal;
  }

  /** What lies far below the rounding of the vector is left to the componentwise routes. */
  @Override
  protected OptionalDouble next(double asked, double reached) {
    double needed = reached / miss();
    OptionalDouble finer = super.next(asked, reached);
    if (!finer.isPresent()
        || needed < FormThresholds.FINEST_TOLERANCE / 4
        || (needed < FormThresholds.DOUBTFUL_TOLERANCE && takesSmallEntries())) {
      return OptionalDouble.empty();
    }
    // A margin is not worth the routes that a doubtful tolerance starts.
    double spare = Math.min(needed / 2, FormThresholds.DOUBTFUL_TOLERANCE);
    return OptionalDouble.of(
        Math.max(
            FormThresholds.rung(finer.getAsDouble()),
            Math.max(spare, FormThresholds.FINEST_TOLERANCE)));
  }

  private boolean takesSmallEntries() {
    return call.settings.entrywise || call.affordsSmallEntries();
  }

  /** Solves again, and returns the relative error of the vector. */
  private double improve(Call used, double tolerance) {
    // The largest u decides what underflows.
    int twos = exponent + IntStream.of(left.exponents).max().orElse(0);
    Solution y = used.solve(unit, twos, tolerance);
    Solution products = withExactZeros(left.with(y, goal));
    double own = left.column(products, exponent).error(eachEntry, call.settings);
    if (own < error || error == Double.POSITIVE_INFINITY) {
      best = products;
      error = own;
    }
    vectorError = Math.min(vectorError, y.relativeError());
    return y.relativeError();
  }

  /** Where no path in the graph of A leads from v to u, zero has no error. */
  private Solution withExactZeros(Solution products) {
    double[] errors = products.entryErrors();
    if (errors == null || Arrays.stream(errors).allMatch(e -> e == 0)) {
      return products;
    }
    BitSet support = null;
    for (int i = 0; i < errors.length; i++) {
      if (products.y.modulus(i) == 0 && errors[i] > 0 && (eachEntry || products.norm == 0)) {
        support = support == null ? Reachability.support(unit) : support;
        BitSet rows = Reachability.support(left.units.get(i));
        boolean linked = Restriction.sources(call, rows).intersects(support);
        errors[i] = linked ? errors[i] : 0;
      }
    }
    return products.withEntryErrors(errors, products.obstacle);
  }
}
