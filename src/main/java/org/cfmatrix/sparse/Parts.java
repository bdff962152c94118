package org.cfmatrix.sparse;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cfmatrix.dense.Kernels;
import org.cfmatrix.dense.Vec;

/**
 * The parts of a matrix that no entry joins. One long vector holds a vector for each, so that any
 * number of parts take one pass.
 */
public final class Parts {
  private static final int LONGEST_RUN = 64;

  public final int[] partOf;
  public final int count;

  /** Where each short run of rows in one part starts, and where the last one ends. */
  private final int[] runs;

  public Parts(int[] partOf) {
    this.partOf = partOf;
    count = Arrays.stream(partOf).max().orElse(0) + 1;
    runs =
        IntStream.rangeClosed(0, partOf.length)
            .filter(i -> i % LONGEST_RUN == 0 || i == partOf.length || partOf[i] != partOf[i - 1])
            .toArray();
  }

  /** Returns u' v for each part. The sums are compensated, as equal terms all round one way. */
  public Vec dots(Vec u, Vec v) {
    Vec dots = Vec.zeros(count, u.isComplex() || v.isComplex());
    for (int p = 0; p < u.partCount(); p++) {
      for (int q = 0; q < v.partCount(); q++) {
        double[] sums = dots.part(p ^ q);
        double[] lost = new double[count];
        for (int r = 0; r + 1 < runs.length; r++) {
          int k = partOf[runs[r]];
          double term =
              (p > q ? -1 : 1) * Kernels.dot(u.part(p), v.part(q), runs[r], runs[r + 1]) - lost[k];
          double sum = sums[k] + term;
          lost[k] = (sum - sums[k]) - term;
          sums[k] = sum;
        }
      }
    }
    return dots;
  }

  public double[] norms(Vec v) {
    return Arrays.stream(dots(v, v).re()).map(Math::sqrt).toArray();
  }

  /** Returns v with each part times its factor. */
  public Vec times(Vec v, Vec factors) {
    Vec product = Vec.zeros(v.size(), v.isComplex() || factors.isComplex());
    add(product, 1, v, factors);
    return product;
  }

  /** Adds weight times each part of v times its factor, to a sum that is complex if those are. */
  public void add(Vec sum, double weight, Vec v, Vec factors) {
    for (int p = 0; p < v.partCount(); p++) {
      for (int q = 0; q < factors.partCount(); q++) {
        for (int r = 0; r + 1 < runs.length; r++) {
          double factor = (p + q == 2 ? -weight : weight) * factors.part(q)[partOf[runs[r]]];
          Kernels.add(factor, v.part(p), sum.part(p ^ q), runs[r], runs[r + 1]);
        }
      }
    }
  }

  /** Returns v with each part over its divisor, or zero where that is. */
  public Vec over(Vec v, Vec divisors) {
    Vec inverses = divisors.conjugate().copy();
    double[] reciprocals =
        Arrays.stream(divisors.moduli().re()).map(d -> d == 0 ? 0 : 1 / d).toArray();
    inverses.scale(reciprocals);
    inverses.scale(reciprocals);
    return times(v, inverses);
  }

  /** Takes z (w' x) from each part of v, which is complex if they are. */
  public void subtract(Vec v, Vec z, Vec w, Vec x) {
    add(v, -1, z, dots(w, x));
  }

  /**
   * Takes a step of Gaussian elimination in two lists of vectors, at the rows where the product of
   * their vectors j is largest. The later ones become 0 there.
   *
   * @return 1 at that row of each part that has one, and else 0
   */
  public Vec eliminate(int j, List<Vec> right, List<Vec> left) {
    int[] rows = new int[count];
    double[] largest = new double[count];
    for (int i = 0; i < partOf.length; i++) {
      double product = right.get(j).modulus(i) * left.get(j).modulus(i);
      rows[partOf[i]] = product > largest[partOf[i]] ? i : rows[partOf[i]];
      largest[partOf[i]] = Math.max(product, largest[partOf[i]]);
    }
    Vec units = Vec.zeros(partOf.length, false);
    IntStream.range(0, count).filter(k -> largest[k] > 0).forEach(k -> units.re()[rows[k]] = 1);
    for (List<Vec> vectors : Arrays.asList(right, left)) {
      Vec pivot = over(vectors.get(j), dots(units, vectors.get(j)));
      for (int l = j + 1; l < vectors.size(); l++) {
        Vec later = vectors.get(l).copy();
        subtract(later, pivot, units, later);
        vectors.set(l, later);
      }
    }
    return units;
  }
}
