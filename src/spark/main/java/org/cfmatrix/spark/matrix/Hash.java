package org.cfmatrix.spark.matrix;

import java.util.SplittableRandom;

/** Random bits that every executor draws alike. */
public final class Hash {
  private Hash() {}

  public static long of(long first, long second) {
    return new SplittableRandom(new SplittableRandom(first).nextLong() + second).nextLong();
  }
}
