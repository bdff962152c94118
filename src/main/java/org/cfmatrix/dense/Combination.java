package org.cfmatrix.dense;

import java.util.Arrays;
import java.util.List;
import org.cfmatrix.runtime.Threads;

/** A linear combination of vectors with complex weights, kept as real terms for each part. */
public final class Combination {
  /** The cost of a term for each entry. */
  private static final double TERM_COST = 0.25;

  private final double[][] weights = {new double[4], new double[4]};
  private final double[][][] sources = {new double[4][], new double[4][]};
  private final int[] counts = new int[2];

  public void add(double weightRe, double weightIm, Vec x) {
    addTerm(0, weightRe, x.re());
    addTerm(1, weightIm, x.re());
    if (x.isComplex()) {
      addTerm(0, -weightIm, x.part(1));
      addTerm(1, weightRe, x.part(1));
    }
  }

  /** Adds the combination to a range of y. A real y takes the real part. */
  public void addTo(Vec y, int from, int to) {
    for (int p = 0; p < y.partCount(); p++) {
      Kernels.combine(weights[p], sources[p], counts[p], y.part(p), from, to);
    }
  }

  /** What it costs to add this to y. */
  public double cost(Vec y) {
    return TERM_COST * y.size() * (counts[0] + (y.isComplex() ? counts[1] : 0));
  }

  /** Overwrites a range of y, which is none of the terms. */
  public void writeTo(Vec y, int from, int to) {
    for (int p = 0; p < y.partCount(); p++) {
      Arrays.fill(y.part(p), from, to, 0);
    }
    addTo(y, from, to);
  }

  /** Adds each combination to its own vector, reading the sources once from memory. */
  public static void addAll(List<Combination> sums, List<Vec> targets, Threads threads) {
    double terms = sums.stream().mapToDouble(sum -> sum.counts[0] + sum.counts[1]).sum();
    threads.meter.add(TERM_COST * terms * targets.get(0).size());
    int block = sums.size() == 1 ? Threads.CHUNK : Threads.CHUNK / 8;
    threads.forEach(
        targets.get(0).size(),
        (from, to) -> {
          for (int start = from; start < to; start += block) {
            for (int i = 0; i < sums.size(); i++) {
              sums.get(i).addTo(targets.get(i), start, Math.min(to, start + block));
            }
          }
        });
  }

  private void addTerm(int part, double weight, double[] source) {
    if (weight == 0) {
      return;
    }
    int count = counts[part]++;
    if (count == weights[part].length) {
      weights[part] = Arrays.copyOf(weights[part], 2 * count);
      sources[part] = Arrays.copyOf(sources[part], 2 * count);
    }
    weights[part][count] = weight;
    sources[part][count] = source;
  }
}
