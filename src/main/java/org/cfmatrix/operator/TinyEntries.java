package org.cfmatrix.operator;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.runtime.Work;

/**
 * Searches a matrix-free A for entries far below the others, which can give it genuine eigenvalues
 * below the rounding of its norm. A tiny row shows in any product. A weak link shows in the product
 * with a sparse vector that meets the link and no other entry of its row.
 */
final class TinyEntries {
  /** A link of this share can give a million rows an eigenvalue at the level of rounding. */
  private static final double TINY = 1e-8;

  /** The share of nonzeros in the vector that measures the length of the rows. */
  private static final double FIRST_DENSITY = 1.0 / 16;

  /** So many tries for each entry of a row miss a link once in several thousand times. */
  private static final int TRIES = 12;

  private static final int LONGEST_ROW = 64;

  /** Rounding errors do not scale with the vector to within this share. */
  private static final double SCALES = 1e-4;

  private static final double FACTOR = 0.7;

  private final Operator a;
  private final Work work;
  private final SplittableRandom random = new SplittableRandom(8);
  private final double tiny;

  private TinyEntries(Operator a, Work work) {
    this.a = a;
    this.work = work;
    tiny = TINY * times(a.randomVector()).largest();
  }

  static boolean existIn(Operator a, Work work) {
    TinyEntries search = new TinyEntries(a, work);
    if (search.showAt(1)) {
      return true;
    }
    Vec y = search.times(search.vectorOn(search.support(FIRST_DENSITY)));
    double untouched = IntStream.range(0, y.size()).filter(i -> y.modulus(i) == 0).count();
    double row = Math.max(2, Math.log(untouched / y.size()) / Math.log1p(-FIRST_DENSITY));
    for (int k = 0; k < TRIES * row && row <= LONGEST_ROW; k++) {
      if (search.showAt(1 / row)) {
        return true;
      }
    }
    return false;
  }

  private boolean showAt(double density) {
    int[] support = support(density);
    Vec x = vectorOn(support);
    Vec y = times(x);
    int[] rows = IntStream.range(0, y.size()).filter(i -> isTiny(y, i)).toArray();
    if (rows.length == 0) {
      return false;
    }
    // Other values tell an entry from a chance cancellation, and a multiple tells it from rounding.
    Vec other = times(vectorOn(support));
    x.scale(FACTOR);
    Vec defect = times(x);
    defect.add(-FACTOR, 0, y);
    return Arrays.stream(rows)
        .anyMatch(i -> isTiny(other, i) && defect.modulus(i) < SCALES * y.modulus(i));
  }

  private boolean isTiny(Vec y, int i) {
    return y.modulus(i) > 0 && y.modulus(i) < tiny;
  }

  private int[] support(double density) {
    return IntStream.range(0, a.size()).filter(i -> random.nextDouble() < density).toArray();
  }

  private Vec vectorOn(int[] support) {
    Vec x = Vec.zeros(a.size(), !a.isReal());
    Arrays.stream(support).forEach(i -> x.re()[i] = 1 + random.nextDouble());
    return x;
  }

  private Vec times(Vec x) {
    Vec y = x.zerosLike();
    a.multiply(x, y, work);
    return y;
  }
}
