package org.cfmatrix.spark.recurrence;

import java.io.Serializable;
import java.util.List;
import java.util.function.IntToLongFunction;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.spark.matrix.Block;
import org.cfmatrix.spark.matrix.Outbox;
import org.cfmatrix.spark.matrix.Slice;

/** What a block does between two exchanges with its neighbours. */
public interface Stage extends Serializable {
  /** The products that it takes, and so the layers that it reads. */
  int products();

  /** The vectors that other blocks read, on some of the own rows. */
  List<Vec> send(Slice state, int[] rows, IntToLongFunction labels);

  Slice run(Block block, Slice state, List<Outbox.Message> inbox, Threads threads);
}
