package org.cfmatrix.spark.matrix;

import java.util.Arrays;
import java.util.Collections;
import org.apache.spark.api.java.JavaRDD;
import org.cfmatrix.dense.Kernels;
import org.cfmatrix.operator.Balancing;
import org.jspecify.annotations.Nullable;

/**
 * {@link Balancing} for a matrix in blocks: B = inv(D) A D. In each round every block balances its
 * own rows against the others' last scales, and goes half of that way. Whole steps would overshoot
 * where two blocks correct the same entry.
 */
public final class BlockBalancing {
  /** Each round halves the logarithm of what is left, at best. */
  private static final int MOST_ROUNDS = 12;

  private static final int SWEEPS_PER_ROUND = 4;

  /** The steps fall with the radius; a smaller gain does not repay a finer tolerance. */
  private static final double LEAST_GAIN = 4;

  /** Nearer to the ends of the range of doubles, the entries of B could leave it. */
  private static final int WIDEST_EXPONENT = 700;

  /** The rows of B, with v as it was. */
  public final Partitioned parts;

  public final Survey survey;

  /** Each block's part of D, in powers of two. */
  public final JavaRDD<double[]> scales;

  public final double largestScale;

  private BlockBalancing(Partitioned parts, Survey survey, JavaRDD<double[]> scales) {
    this.parts = parts;
    this.survey = survey;
    this.scales = scales;
    largestScale = Collections.max(scales.map(d -> Kernels.largest(d, 0, d.length)).collect());
  }

  /**
   * Returns null if balancing gains little, and else releases the rows of A.
   *
   * @param slack entries below it cost no steps
   */
  public static @Nullable BlockBalancing of(
      Partitioned parts, Survey survey, double slack, Storage storage) {
    if (survey.isHermitian()
        || survey.radius() <= LEAST_GAIN * Math.max(slack, survey.largestOfDiagonal())
        || Math.abs(survey.exponent()) > WIDEST_EXPONENT) {
      return null;
    }
    Exchange exchange = new Exchange(parts);
    JavaRDD<double[]> scales = findScales(exchange, slack, storage);
    if (scales == null) {
      return null;
    }
    JavaRDD<OwnRows> rows =
        exchange.map(scales, (own, d) -> new OwnRows(own, Balancing.similar(own.rows(), d)));
    Partitioned balanced = new Partitioned(parts, storage.cache(rows));
    Survey after = balanced.survey();
    if (LEAST_GAIN * after.radius() > survey.radius()) {
      storage.release(rows);
      storage.release(scales);
      return null;
    }
    storage.release(parts.rows);
    return new BlockBalancing(balanced, after, scales);
  }

  /** Returns null if A is balanced as it is. */
  private static @Nullable JavaRDD<double[]> findScales(
      Exchange exchange, double slack, Storage storage) {
    JavaRDD<double[]> scales = exchange.rows.map(BlockBalancing::ones);
    int round = 0;
    for (; round < MOST_ROUNDS; round++) {
      JavaRDD<double[]> next =
          storage.cache(exchange.map(scales, (own, d) -> halfStep(own, d, slack)));
      if (next.zip(scales).filter(pair -> !Arrays.equals(pair._1(), pair._2())).count() == 0) {
        storage.release(next);
        break;
      }
      storage.release(scales);
      scales = next;
    }
    if (round == 0) {
      return null;
    }
    JavaRDD<double[]> rounded = storage.checkpoint(scales.map(BlockBalancing::powersOfTwo));
    rounded.count();
    storage.release(scales);
    return rounded;
  }

  private static double[] ones(OwnRows own) {
    double[] scales = new double[own.size()];
    Arrays.fill(scales, 1);
    return scales;
  }

  private static double[] halfStep(OwnRows own, double[] scales, double slack) {
    double[] moved = scales.clone();
    Balancing.iterate(own.rows(), moved, own.from, own.to, slack, SWEEPS_PER_ROUND);
    double[] next = Arrays.copyOfRange(scales, own.from, own.to);
    Arrays.setAll(next, i -> next[i] * Math.sqrt(moved[own.from + i] / next[i]));
    return next;
  }

  private static double[] powersOfTwo(double[] scales) {
    return Arrays.stream(scales)
        .map(scale -> Math.scalb(1.0, Math.getExponent(Math.sqrt(2) * scale)))
        .toArray();
  }
}
