package org.cfmatrix.spark.route;

import org.cfmatrix.operator.Balancing;
import org.cfmatrix.spark.matrix.BlockBalancing;
import org.cfmatrix.spark.matrix.Storage;
import org.cfmatrix.spark.recurrence.BlockVector;
import org.jspecify.annotations.Nullable;

/** Converts between the caller's vectors y = D x and the x that a balanced matrix acts on. */
final class Units {
  private final @Nullable BlockBalancing balancing;
  private final Storage storage;
  private double magnification = 1;

  /** Without a balancing, D is the identity. */
  Units(@Nullable BlockBalancing balancing, Storage storage) {
    this.balancing = balancing;
    this.storage = storage;
  }

  /** The norm of D. */
  double norm() {
    return balancing == null ? 1 : balancing.largestScale;
  }

  /** The most that D may magnify the relative error of any vector converted so far. */
  double magnification() {
    return magnification;
  }

  BlockVector toBalanced(BlockVector y) {
    BlockVector x =
        balancing == null ? y : y.scaled(balancing.scales.map(Balancing::inverses), storage);
    note(x, y);
    return x;
  }

  Approximation toCaller(Approximation x) {
    BlockVector y = balancing == null ? x.y : x.y.scaled(balancing.scales, storage);
    note(x.y, y);
    return x.withVector(y, norm());
  }

  private void note(BlockVector x, BlockVector y) {
    magnification = Math.max(magnification, y.norm > 0 ? norm() * x.norm / y.norm : 1);
  }
}
