package org.cfmatrix.spark.recurrence;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.api.java.JavaRDD;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.spark.matrix.BlockMatrix;
import org.cfmatrix.spark.matrix.Slice;

/** The sums over j of c_j x_j for several series c, where the x_j follow a known recurrence. */
public final class SeriesSums implements AutoCloseable {
  private final BlockMatrix matrix;
  private final IntFunction<Step> steps;
  private final List<Coefficients> weights;
  private final Chain chain;
  private final double startNorm;
  private final double[] norms;
  private final boolean complex;
  private int done = 1;
  private double growth = 1;

  /**
   * Starts with the term of x_0.
   *
   * @param steps gives the step to x_j, for j from 1
   */
  public SeriesSums(
      BlockMatrix matrix,
      BlockVector start,
      IntFunction<Step> steps,
      List<Coefficients> weights,
      Work work) {
    this.matrix = matrix;
    this.steps = steps;
    this.weights = weights;
    startNorm = start.norm;
    Complex[] first = weights.stream().map(c -> c.get(0)).toArray(Complex[]::new);
    norms = Arrays.stream(first).mapToDouble(c -> c.abs() * start.norm).toArray();
    boolean complexSums = start.complex || !weights.stream().allMatch(Coefficients::isReal);
    complex = complexSums;
    chain = new Chain(matrix, start.map(x -> SumStage.start(x, first, complexSums)), work);
  }

  /** The number of vectors so far. */
  public int done() {
    return done;
  }

  /**
   * Runs one stage towards a number of vectors.
   *
   * @param terms for each series, the terms that it takes in all
   */
  public void advance(int end, IntUnaryOperator terms) {
    int stages = 1 + (end - done - 1) / matrix.depth;
    int stop = done + 1 + (end - done - 1) / stages;
    Complex[][] added = new Complex[weights.size()][];
    for (int i = 0; i < added.length; i++) {
      added[i] =
          IntStream.range(done, Math.min(stop, terms.applyAsInt(i)))
              .mapToObj(weights.get(i)::get)
              .toArray(Complex[]::new);
    }
    Step[] taken = IntStream.range(done, stop).mapToObj(steps).toArray(Step[]::new);
    List<double[]> sums = chain.advance(new SumStage(taken, added));
    done = stop;
    for (int i = 0; i < norms.length; i++) {
      int place = i;
      norms[i] = sums.stream().mapToDouble(block -> block[place]).reduce(0, Scalars::abs);
    }
    for (int k = 0; k < taken.length; k++) {
      int place = norms.length + k;
      growth =
          Math.max(
              growth,
              Math.sqrt(sums.stream().mapToDouble(block -> block[place]).sum()) / startNorm);
    }
  }

  /** The largest norm of an x_j, over that of x_0. */
  public double growth() {
    return growth;
  }

  /** The norm of a sum, over that of x_0. */
  public double relativeNorm(int index) {
    return norms[index] / startNorm;
  }

  /** Saves the sums apart from their lineage, in one job. They share their storage. */
  public List<BlockVector> save() {
    JavaRDD<Slice> saved = matrix.storage.checkpoint(chain.state().map(SumStage::results));
    saved.count();
    return IntStream.range(0, norms.length)
        .mapToObj(i -> new BlockVector(saved, saved, i, norms[i], complex))
        .collect(Collectors.toList());
  }

  @Override
  public void close() {
    chain.close();
  }
}
