package org.cfmatrix.basis;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cfmatrix.dense.Combination;
import org.cfmatrix.dense.Kernels;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.operator.Operator;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Coefficients;

/**
 * The Lanczos process beta_j q_(j+1) = A q_j - alpha_j q_j - beta_(j-1) q_(j-1), for a Hermitian
 * operator. It keeps as many vectors as it is allowed to, and computes the others again, bit for
 * bit, when they are combined (two-pass Lanczos).
 *
 * <p>Vectors are stored as they come, with their norms beside them, which saves a pass.
 */
public final class LanczosBasis {
  /** Recomputed vectors are combined this many at a time, or more if there are many results. */
  private static final int GROUP = 4;

  private static final int LARGEST_GROUP = 32;

  /** Vectors beyond this much memory go to the archive. */
  private static final double UNPACKED_BYTES = 1.6e7;

  public final Operator operator;
  private final Work work;
  private final boolean orthogonal;
  private final int capacity;

  /** So many of the first vectors stay as they are. */
  private final int unpacked;

  private final Archive archive;
  public final Recurrence recurrence = new Recurrence();
  private final List<Vec> kept = new ArrayList<>();
  private final List<Vec> spare = new ArrayList<>();

  /** For each vector that is noise after a breakdown, the norm that gave it its size. */
  private final Map<Integer, Double> noiseScales = new HashMap<>();

  private double[] alpha = new double[64];
  private double[] norms = new double[65];
  private Vec previous;
  private Vec current;

  /** M times the current vector, or that vector itself. */
  private Vec weighted;

  /**
   * Starts from v, which is not changed.
   *
   * @param orthogonal whether to orthogonalise fully, so that the process ends at the matrix's size
   * @param capacity how many vectors to keep; all are kept if they are orthogonalised
   */
  public LanczosBasis(Operator operator, Vec v, boolean orthogonal, int capacity, Work work) {
    this.operator = operator;
    this.work = work;
    this.orthogonal = orthogonal;
    this.capacity = orthogonal ? Integer.MAX_VALUE : Math.max(2, capacity);
    boolean packs = !orthogonal && Archive.suits(v);
    unpacked =
        packs ? (int) Math.min(this.capacity, 2 + UNPACKED_BYTES / v.bytes()) : this.capacity;
    archive = new Archive(v, this.capacity - unpacked);
    previous = v;
    current = v;
    weighted = v;
    kept.add(v);
    norms[0] = weigh(v);
  }

  /** A basis that only serves to show the spectrum, and so keeps no more vectors than it must. */
  public static LanczosBasis ofRandomVector(Operator operator, boolean orthogonal, Work work) {
    return new LanczosBasis(operator, operator.randomVector(), orthogonal, 2, work);
  }

  public int size() {
    return recurrence.size();
  }

  /** The norm of v in the operator's metric. */
  public double startNorm() {
    return norms[0];
  }

  public boolean isInvariant() {
    return size() > 0 && recurrence.coupling() == 0;
  }

  public void step() {
    int j = size();
    if (j == alpha.length) {
      alpha = Arrays.copyOf(alpha, 2 * j);
      norms = Arrays.copyOf(norms, 2 * j + 1);
    }
    Vec next = spare.isEmpty() ? current.zerosLike() : spare.remove(spare.size() - 1);
    norms[j + 1] = expand(j, next);
    Breakdown.requireFinite(norms[j + 1]);
    if (orthogonal) {
      norms[j + 1] = orthogonalise(next);
    }
    if (norms[j + 1] < Breakdown.TINY && !(orthogonal && j + 1 == operator.size())) {
      double norm = Math.max(recurrence.norm(), Math.abs(alpha[j]));
      Breakdown.fillWithNoise(operator, current, norm, j, next);
      norms[j + 1] = orthogonal ? orthogonalise(next) : weigh(next);
      noiseScales.put(j + 1, norm);
    }
    recurrence.appendSymmetric(alpha[j], norms[j + 1]);
    if (j + 1 < unpacked) {
      kept.add(next);
    } else if (j + 1 < capacity) {
      archive.add(next, work.threads);
    }
    if (j - 1 >= unpacked) {
      spare.add(previous);
    }
    previous = current;
    current = next;
  }

  /** The three-term recurrence in two passes over memory; returns the norm of the next vector. */
  private double expand(int j, Vec next) {
    Vec x = current;
    Vec before = previous;
    Vec metric = weighted;
    Threads threads = work.threads;
    double dot =
        operator
            .multiply(
                x,
                next,
                work,
                1,
                (from, to, sums) -> {
                  subtractPrevious(j, before, next, from, to);
                  sums[0] = metric.dotRe(next, from, to);
                })[0];
    alpha[j] = dot / norms[j];
    double square =
        threads
            .reduce(
                x.size(),
                1,
                (from, to, sums) -> {
                  subtractCurrent(j, x, next, from, to);
                  sums[0] = next.dotRe(next, from, to);
                })[0];
    if (operator.metric() != null) {
      return weigh(next);
    }
    weighted = next;
    return Math.sqrt(square);
  }

  private void subtractPrevious(int j, Vec before, Vec next, int from, int to) {
    double factor = j == 0 ? 0 : -norms[j] / norms[j - 1];
    for (int p = 0; p < next.partCount(); p++) {
      Kernels.blend(factor, before.part(p), 1 / norms[j], next.part(p), from, to);
    }
  }

  private void subtractCurrent(int j, Vec x, Vec next, int from, int to) {
    for (int p = 0; p < next.partCount(); p++) {
      Kernels.add(-alpha[j] / norms[j], x.part(p), next.part(p), from, to);
    }
  }

  /** Sets the weighted vector to M x, and returns the norm of x. */
  private double weigh(Vec x) {
    SparseMatrix metric = operator.metric();
    weighted = metric == null ? x : x.zerosLike();
    if (metric != null) {
      metric.multiply(x, weighted, work.threads);
    }
    // One long sum of equal terms would round the same way throughout.
    Vec image = weighted;
    double square =
        work.threads.reduce(x.size(), 1, (from, to, sums) -> sums[0] = image.dotRe(x, from, to))[0];
    return Math.sqrt(Math.max(0, square));
  }

  /** Returns the remaining norm, which is 0 if nothing but rounding remains. */
  private double orthogonalise(Vec next) {
    int size = next.size();
    double norm = weigh(next);
    for (int pass = 0; pass < 3 && kept.size() < size; pass++) {
      Combination projection = new Combination();
      for (int i = 0; i < kept.size(); i++) {
        Vec q = kept.get(i);
        double scale = -1 / (norms[i] * norms[i]);
        projection.add(scale * q.dotRe(weighted, 0, size), scale * q.dotIm(weighted, 0, size), q);
      }
      projection.addTo(next, 0, size);
      double before = norm;
      norm = weigh(next);
      if (norm > before / 2) {
        return norm;
      }
    }
    return 0;
  }

  /** Adds V c to y for each pair of them. The basis cannot grow afterwards. */
  public void combine(List<Coefficients> weights, List<Vec> targets) {
    int size = size();
    int stored = Math.min(size, kept.size());
    addRange(0, kept.subList(0, stored), weights, targets);
    if (stored == size) {
      return;
    }
    // The vectors that were kept have served, so their memory takes the recomputed ones.
    Deque<Vec> pool = new ArrayDeque<>(spare);
    pool.add(previous);
    pool.add(current);
    pool.addAll(kept.subList(1, Math.max(1, stored - 2)));
    int groupSize = Math.max(GROUP, Math.min(targets.size() / 4 * 4, LARGEST_GROUP));
    previous = kept.get(stored - 2);
    current = kept.get(stored - 1);
    List<Vec> ring = new ArrayList<>();
    List<Vec> group = new ArrayList<>();
    for (int j = stored; j < size; j++) {
      if (ring.size() < groupSize) {
        ring.add(pool.isEmpty() ? current.zerosLike() : pool.pop());
      }
      Vec next = ring.get((j - stored) % groupSize);
      if (j - stored < archive.size()) {
        archive.restore(j - stored, next, work.threads);
      } else {
        int index = j;
        work.repeat(() -> recompute(index, next));
      }
      previous = current;
      current = next;
      group.add(next);
      if (group.size() == groupSize || j == size - 1) {
        addRange(j + 1 - group.size(), group, weights, targets);
        group.clear();
      }
    }
  }

  private void recompute(int index, Vec next) {
    Vec x = current;
    Vec before = previous;

    operator.multiply(
        x,
        next,
        work,
        0,
        (from, to, sums) -> {
          subtractPrevious(index - 1, before, next, from, to);
          subtractCurrent(index - 1, x, next, from, to);
        });
    Double noiseScale = noiseScales.get(index);
    if (noiseScale != null) {
      Breakdown.fillWithNoise(operator, x, noiseScale, index - 1, next);
    }
  }

  private void addRange(int first, List<Vec> vectors, List<Coefficients> weights, List<Vec> ys) {
    List<Combination> sums = new ArrayList<>();
    for (Coefficients c : weights) {
      Combination sum = new Combination();
      for (int i = 0; i < vectors.size(); i++) {
        double scale = norms[0] / norms[first + i];
        sum.add(scale * c.re[first + i], scale * c.im[first + i], vectors.get(i));
      }
      sums.add(sum);
    }
    Combination.addAll(sums, ys, work.threads);
  }
}
