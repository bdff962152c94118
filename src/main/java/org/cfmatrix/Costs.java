package org.cfmatrix;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.Fitter;
import org.cfmatrix.fraction.Region;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.Compressed;
import org.cfmatrix.linalg.Factorization;
import org.cfmatrix.linalg.Heap;
import org.cfmatrix.linalg.MatrixPair;
import org.cfmatrix.linalg.Ordering;
import org.cfmatrix.linalg.Team;
import org.cfmatrix.linalg.multigrid.Hierarchy;
import org.cfmatrix.solver.krylov.ShiftInvert;
import org.cfmatrix.solver.multigrid.Multigrid;
import org.jspecify.annotations.Nullable;

/**
 * Predicts what a method will cost, in units of one stored entry of a sparse product on one thread,
 * which is about a nanosecond. The cost is infinite if the method does not suit or does not fit.
 */
final class Costs {
  /** Longer fractions are not worth one factorisation for each level. */
  static final int MOST_FACTORIZATIONS = 100;

  private static final int SHIFT_INVERT_STEPS = 35;

  /** The multigrid cycles for one pole of a function that decays, and for a level of a fraction. */
  private static final int CYCLES_TO_DECAY = 210;

  private static final int CYCLES_PER_LEVEL = 11;

  private Costs() {}

  static double multigrid(Task task, @Nullable Box ritz) {
    MatrixPair pair = task.analysis().pair();
    if (pair == null || !task.analysis().multigrid().isPromising(task.functions())) {
      return Double.POSITIVE_INFINITY;
    }
    boolean decays = ShiftInvert.suits(task.functions());
    double vectors = task.v().bytes() * (task.times().size() + (decays ? SHIFT_INVERT_STEPS : 6));
    if (Hierarchy.predictedBytes(pair) + vectors + 2 * pair.operator().bytes() > Heap.capacity()) {
      return Double.POSITIVE_INFINITY;
    }
    return multigrid(pair, task, cycles(task, ritz));
  }

  /** The cycles that multigrid needs where it suits. */
  static double cycles(Task task, @Nullable Box ritz) {
    return ShiftInvert.suits(task.functions())
        ? CYCLES_TO_DECAY * Multigrid.poles(task.functions())
        : task.times().size() * CYCLES_PER_LEVEL * (levels(task, ritz, true) + 2);
  }

  /** What multigrid costs at the very least; this takes no work to know. */
  static double leastMultigrid(MatrixPair pair, Task task) {
    return multigrid(pair, task, 10 * CYCLES_PER_LEVEL);
  }

  static double multigrid(MatrixPair pair, Task task, double cycles) {
    double product = (double) pair.matrix().rows().entries() + pair.size();
    double cycle = task.v().partCount() * (5 * product + 8.0 * pair.size());
    double parallel = pair.size() > 8 * Team.CHUNK ? 1.8 : 1;
    return 100 * product + cycles * cycle / parallel + 2e7;
  }

  /**
   * Predicting a factorisation takes an ordering, which pays only if rivals cost more than this.
   * For a diffusion matrix that is no chain, strip or tree, expect the fill of a plane mesh.
   */
  static double worthAnOrdering(MatrixPair pair, Task task) {
    Compressed rows = pair.matrix().rows();
    double ordering = 270.0 * rows.entries();
    int reach = 0;
    for (int at = rows.starts[rows.size / 2]; at < rows.starts[rows.size / 2 + 1]; at++) {
      reach = Math.max(reach, Math.abs(rows.indices[at] - rows.size / 2));
    }
    double size = rows.size;
    boolean thin = reach < 30 || rows.entries() < 4 * size;
    if (thin || !task.analysis().multigrid().isPromising(task.functions())) {
      return 3 * ordering;
    }
    return ordering
        + direct(pair, task, 10, 2.3 * size * Math.log(size), 6 * size * Math.sqrt(size));
  }

  static double direct(MatrixPair pair, Task task, @Nullable Box ritz) {
    boolean decays = ShiftInvert.suits(task.functions());
    if (decays && pair.size() > ShiftInvert.LONGEST_BASIS && oscillates(task, ritz)) {
      return Double.POSITIVE_INFINITY;
    }
    double levels = decays ? 1 : levels(task, ritz, pair.isHermitian());
    if (levels > MOST_FACTORIZATIONS || 8 * pair.matrix().bytes() > Heap.capacity() / 2) {
      return Double.POSITIVE_INFINITY;
    }
    Ordering ordering = pair.ordering();
    double bytes = Factorization.predictedBytes(ordering, pair.isHermitian(), pair.isReal());
    double vectors = task.v().bytes() * (decays ? SHIFT_INVERT_STEPS : 12 * levels);
    if (2 * bytes + vectors + 6 * pair.matrix().bytes() > Heap.capacity()) {
      return Double.POSITIVE_INFINITY;
    }
    return direct(pair, task, levels, ordering.fill(), ordering.operations());
  }

  private static double direct(
      MatrixPair pair, Task task, double levels, double fill, double operations) {
    boolean decays = ShiftInvert.suits(task.functions());
    double arithmetic = (pair.isHermitian() ? 1 : 3) * (pair.isReal() ? 1 : 4);
    double factor = arithmetic * (operations + 10 * fill);
    factor += 50.0 * pair.matrix().rows().entries();
    double solve = task.v().partCount() * (3 * fill + 30.0 * pair.size());
    if (decays) {
      // A nonnormal matrix needs more poles, to rule out oscillations, and costlier checks.
      double once = factor + SHIFT_INVERT_STEPS * solve;
      return Multigrid.poles(task.functions()) * (pair.isHermitian() ? once + 2e6 : 3 * once + 3e7);
    }
    double once = (2 + levels / 2) * factor + (25 + 4 * levels) * solve + 1e7;
    return task.times().size() * (pair.isHermitian() ? 1 : 3) * once;
  }

  /** Whether the spectrum is a tall one, which a shifted inverse cannot take for damped. */
  private static boolean oscillates(Task task, @Nullable Box ritz) {
    double rate = Math.abs(task.functions().get(0).decayRate());
    return ritz != null
        && ritz.top - ritz.bottom > Math.max(100 * rate, 2 * (ritz.right - ritz.left));
  }

  /** The length of the fraction for the spectrum seen so far, and a little for the rest of it. */
  private static double levels(Task task, @Nullable Box ritz, boolean normal) {
    if (ritz == null) {
      return 20;
    }
    List<Complex> corners =
        Arrays.asList(
            Complex.ofCartesian(ritz.left, ritz.top / 100),
            Complex.ofCartesian(ritz.right, ritz.bottom),
            Complex.ofCartesian(ritz.right, ritz.top));
    double longest = 0;
    for (ScalarFunction function : task.functions()) {
      Fitter fitter = Fitter.of(function, new Region(corners, normal));
      longest = Math.max(longest, fitter.predictedDegree(task.tolerance()));
    }
    return longest + 4;
  }
}
