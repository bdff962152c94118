package org.cfmatrix.spark.recurrence;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToLongFunction;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.spark.matrix.Block;
import org.cfmatrix.spark.matrix.Outbox;
import org.cfmatrix.spark.matrix.Slice;
import org.cfmatrix.sparse.RowRuns;
import org.jspecify.annotations.Nullable;

/**
 * A Lanczos step with one exchange and one reduction. It finishes x_j from the last product and
 * multiplies it at once, before its norm is known. The state is x_(j-1), x_j and A x_j, and the
 * sums are x_j' x_j, x_j' A x_j and x_j' x_(j-1).
 */
public final class LanczosStage implements Stage {
  private static final long serialVersionUID = 1;

  private static final int BEFORE = 0;
  private static final int CURRENT = 1;
  private static final int PRODUCT = 2;

  /** Null in the first stage, whose state is x_0 alone. */
  private final @Nullable Step step;

  public LanczosStage(@Nullable Step step) {
    this.step = step;
  }

  @Override
  public int products() {
    return 1;
  }

  @Override
  public List<Vec> send(Slice state, int[] rows, IntToLongFunction labels) {
    Vec next = state.gather(step == null ? 0 : PRODUCT, rows);
    if (step != null) {
      Vec x = state.gather(CURRENT, rows);
      step.apply(next, x, state.gather(BEFORE, rows), next, labels, 0, rows.length);
    }
    return Collections.singletonList(next);
  }

  @Override
  public Slice run(Block block, Slice state, List<Outbox.Message> inbox, Threads threads) {
    Step finish = step;
    Vec x = state.vector(finish == null ? 0 : CURRENT);
    Vec next = state.copy(finish == null ? 0 : PRODUCT, block.end(1));
    if (finish != null) {
      Vec before = state.vector(BEFORE);
      threads.forEach(
          block.size(), (from, to) -> finish.apply(next, x, before, next, block::label, from, to));
    }
    block.receive(inbox, next);
    Vec product = Vec.zeros(block.size(), x.isComplex());
    RowRuns runs = block.runs();
    double[] sums =
        threads.reduce(
            block.size(),
            3,
            (from, to, dots) -> {
              runs.multiply(next, product, from, to);
              dots[0] = next.dotRe(next, from, to);
              dots[1] = next.dotRe(product, from, to);
              dots[2] = next.dotRe(x, from, to);
            });
    return new Slice(Arrays.asList(x, block.trimmed(next), product), sums);
  }
}
