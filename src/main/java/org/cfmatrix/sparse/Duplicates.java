package org.cfmatrix.sparse;

import java.util.Arrays;
import org.apache.commons.numbers.core.Sum;

/** Entries of a sparse matrix that were given for the same place. */
public final class Duplicates {
  private Duplicates() {}

  /** Sorts the terms first, and keeps what each addition rounds away. */
  public static double sum(double[] terms, int from, int to) {
    if (to - from == 1) {
      return terms[from];
    }
    Arrays.sort(terms, from, to);
    Sum sum = Sum.create();
    for (int at = from; at < to; at++) {
      sum.add(terms[at]);
    }
    return sum.getAsDouble();
  }
}
