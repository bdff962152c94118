package org.cfmatrix.linalg;

import org.jspecify.annotations.Nullable;

/** An operator inv(S) M, where S combines the matrices of a pair. Subclasses solve with S. */
public abstract class PairInverse implements Operator {
  protected final MatrixPair pair;
  private final Box enclosure;

  protected PairInverse(MatrixPair pair, Box enclosure) {
    this.pair = pair;
    this.enclosure = enclosure;
  }

  @Override
  public final int size() {
    return pair.size();
  }

  @Override
  public final boolean isReal() {
    return pair.isReal();
  }

  @Override
  public final boolean isHermitian() {
    return pair.isHermitian();
  }

  @Override
  public final Box enclosure() {
    return enclosure;
  }

  @Override
  public final @Nullable SparseMatrix metric() {
    return isHermitian() ? pair.mass() : null;
  }

  @Override
  public final double distortion() {
    return pair.operator().distortion();
  }
}
