package org.cfmatrix.spark.recurrence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Combination;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.spark.matrix.Block;
import org.cfmatrix.spark.matrix.Outbox;
import org.cfmatrix.spark.matrix.Slice;
import org.cfmatrix.sparse.RowRuns;

/**
 * Takes steps whose coefficients are known, and adds each new vector to the results. The layers
 * that are right shrink by one with each step, until the own rows are left.
 *
 * <p>The state is x_(j-1), x_j and the results. The sums are the norm of each result on the own
 * rows, and then the squared norm of each new vector there.
 */
final class SumStage implements Stage {
  private static final long serialVersionUID = 1;

  /** The place of the first result in the state. */
  private static final int RESULTS = 2;

  private final Step[] steps;

  /** By result and step; a result whose series has ended has fewer. */
  private final Complex[][] weights;

  SumStage(Step[] steps, Complex[][] weights) {
    this.steps = steps;
    this.weights = weights;
  }

  /** The state with the term of x_0 in each result. */
  static Slice start(Vec x, Complex[] firstWeights, boolean complex) {
    List<Vec> vectors = new ArrayList<>(Arrays.asList(x, x));
    for (Complex weight : firstWeights) {
      Vec y = Vec.zeros(x.size(), complex);
      y.add(weight.getReal(), weight.getImaginary(), x);
      vectors.add(y);
    }
    return new Slice(vectors);
  }

  static Slice results(Slice state) {
    return new Slice(
        IntStream.range(RESULTS, state.count())
            .mapToObj(state::vector)
            .collect(Collectors.toList()));
  }

  @Override
  public int products() {
    return steps.length;
  }

  @Override
  public List<Vec> send(Slice state, int[] rows, IntToLongFunction labels) {
    // A single step reads no x_(j-1) but its own.
    return steps.length == 1
        ? Collections.singletonList(state.gather(1, rows))
        : Arrays.asList(state.gather(1, rows), state.gather(0, rows));
  }

  @Override
  public Slice run(Block block, Slice state, List<Outbox.Message> inbox, Threads threads) {
    int length = block.end(steps.length);
    Vec x = state.copy(1, length);
    Vec before = steps.length > 1 ? state.copy(0, length) : state.vector(0);
    block.receive(inbox, steps.length > 1 ? new Vec[] {x, before} : new Vec[] {x});
    List<Vec> results = new ArrayList<>();
    for (int i = 0; i < weights.length; i++) {
      results.add(
          weights[i].length == 0
              ? state.vector(RESULTS + i)
              : state.copy(RESULTS + i, block.size()));
    }
    Vec next = Vec.zeros(steps.length > 1 ? length : block.size(), x.isComplex());
    Vec spare = Arrays.stream(steps).allMatch(Step::isReal) ? null : next.zerosLike();
    double[] sums = new double[results.size() + steps.length];
    for (int k = 0; k < steps.length; k++) {
      Vec product = spare == null || steps[k].isReal() ? next : spare;
      sums[results.size() + k] =
          step(k, block, new Vec[] {before, x, next, product}, results, threads);
      Vec free = before;
      before = x;
      x = next;
      next = free;
    }
    List<Vec> vectors = new ArrayList<>(Arrays.asList(block.trimmed(before), block.trimmed(x)));
    for (int i = 0; i < results.size(); i++) {
      sums[i] = results.get(i).norm();
      vectors.add(results.get(i));
    }
    return new Slice(vectors, sums);
  }

  /**
   * Returns the square of the new vector's norm on the own rows.
   *
   * @param ring x_(j-1), x_j, x_(j+1) and the room for A x_j
   */
  private double step(int k, Block block, Vec[] ring, List<Vec> results, Threads threads) {
    Vec next = ring[2];
    List<Combination> terms = new ArrayList<>();
    for (Complex[] series : weights) {
      Combination term = new Combination();
      if (k < series.length) {
        term.add(series[k].getReal(), series[k].getImaginary(), next);
      }
      terms.add(term);
    }
    RowRuns runs = block.runs();
    Threads.Reduction work =
        (from, to, square) -> {
          runs.multiply(ring[1], ring[3], from, to);
          steps[k].apply(ring[3], ring[1], ring[0], next, block::label, from, to);
          int own = Math.max(from, Math.min(to, block.size()));
          for (int i = 0; i < terms.size(); i++) {
            terms.get(i).addTo(results.get(i), from, own);
          }
          square[0] = next.dotRe(next, from, own);
        };
    return threads.reduce(block.end(steps.length - 1 - k), 1, work)[0];
  }
}
