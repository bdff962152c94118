package org.cfmatrix.solver.krylov;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.cfmatrix.fraction.Coefficients;
import org.cfmatrix.linalg.Combination;
import org.cfmatrix.linalg.Kernels;
import org.cfmatrix.linalg.Operator;
import org.cfmatrix.linalg.Team;
import org.cfmatrix.linalg.Vec;
import org.cfmatrix.solver.Run;

/**
 * The restarted Arnoldi process. The Krylov relation needs no orthogonality, so it may
 * orthogonalise against the last two vectors only, which for many matrices costs a few steps and
 * saves most of the time.
 *
 * <p>Vectors are stored as they come, with their norms beside them, which saves a pass.
 */
final class ArnoldiBasis {
  private static final int SHORT_WINDOW = 2;

  private final Operator operator;
  private final Run run;
  private final boolean orthogonal;
  private final Recurrence recurrence = new Recurrence();
  private final List<Vec> vectors = new ArrayList<>();
  private final double[] norms;
  private final double startNorm;
  private int cycleStart;

  /** Starts from a copy of v, with room for the given number of steps in each cycle. */
  ArnoldiBasis(Operator operator, Vec v, boolean orthogonal, int length, Run run) {
    this.operator = operator;
    this.run = run;
    this.orthogonal = orthogonal;
    norms = new double[length + 1];
    vectors.add(v.copy());
    startNorm = v.norm();
    norms[0] = startNorm;
  }

  Recurrence recurrence() {
    return recurrence;
  }

  double startNorm() {
    return startNorm;
  }

  /** The steps since the last restart. */
  int cycleLength() {
    return recurrence.size() - cycleStart;
  }

  boolean isInvariant() {
    return recurrence.size() > 0 && recurrence.coupling() == 0;
  }

  Cycle cycle() {
    return new Cycle(recurrence.block(cycleStart), recurrence.coupling());
  }

  void step() {
    int j = cycleLength();
    Vec x = vectors.get(j);
    if (vectors.size() == j + 1) {
      vectors.add(x.zerosLike());
    }
    Vec next = vectors.get(j + 1);
    int first = orthogonal ? 0 : Math.max(0, j + 1 - SHORT_WINDOW);
    Coefficients column = new Coefficients(j + 1 - first);
    boolean lean = !orthogonal && j > 0 && !x.isComplex();
    double norm = lean ? expandLeanly(j, column, next) : expand(first, j, column, next);
    Breakdown.requireFinite(norm);
    boolean complete = orthogonal && j + 1 == x.size();
    norm = orthogonal ? orthogonalise(column, next, norm) : norm;
    if (norm < Breakdown.TINY && !complete) {
      Breakdown.fillWithNoise(operator, x, Math.max(recurrence.norm(), column.norm()), j, next);
      norm = orthogonal ? orthogonalise(new Coefficients(j + 1), next, next.norm()) : next.norm();
    }
    norms[j + 1] = complete || norm < Breakdown.TINY ? 0 : norm;
    recurrence.append(column, norms[j + 1]);
  }

  /** The product and one pass of Gram-Schmidt; returns the remaining norm. */
  private double expand(int first, int j, Coefficients column, Vec next) {
    Team.Reduction projections =
        (from, to, sums) -> {
          for (int p = 0; p < next.partCount(); p++) {
            Kernels.scale(1 / norms[j], next.part(p), next.part(p), from, to);
          }
          project(first, j, next, from, to, sums);
        };
    double[] dots =
        operator.multiply(vectors.get(j), next, run.team(), 2 * column.size(), projections);
    return subtract(first, dots, column, next);
  }

  /** The same against two real vectors, in half the loops. Large problems spend their time here. */
  private double expandLeanly(int j, Coefficients column, Vec next) {
    double[] before = vectors.get(j - 1).re();
    double[] x = vectors.get(j).re();
    double[] y = next.re();
    Team.Reduction projections = (from, to, sums) -> Kernels.dots(before, x, y, from, to, sums);
    double[] dots = operator.multiply(vectors.get(j), next, run.team(), 2, projections);
    column.re[0] = dots[0] / norms[j - 1] / norms[j];
    column.re[1] = dots[1] / norms[j] / norms[j];
    Team.Reduction subtraction =
        (from, to, sums) -> {
          Kernels.recur(
              1 / norms[j],
              y,
              -column.re[1] / norms[j],
              x,
              -column.re[0] / norms[j - 1],
              before,
              from,
              to);
          sums[0] = Kernels.dot(y, y, from, to);
        };
    return Math.sqrt(run.team().reduce(y.length, 1, subtraction)[0]);
  }

  /** Further passes of Gram-Schmidt; returns 0 if nothing but rounding remains. */
  private double orthogonalise(Coefficients column, Vec next, double startingNorm) {
    int last = column.size() - 1;
    double norm = startingNorm;
    for (int pass = 0; pass < 3; pass++) {
      double[] dots =
          run.team()
              .reduce(
                  next.size(),
                  2 * column.size(),
                  (from, to, sums) -> project(0, last, next, from, to, sums));
      double before = norm;
      norm = subtract(0, dots, column, next);
      if (norm > before / 2) {
        return norm;
      }
    }
    return 0;
  }

  private void project(int first, int last, Vec next, int from, int to, double[] sums) {
    for (int i = first; i <= last; i++) {
      sums[2 * (i - first)] = vectors.get(i).dotRe(next, from, to);
      sums[2 * (i - first) + 1] = vectors.get(i).dotIm(next, from, to);
    }
  }

  /** Moves the projections from the vector to the column, and returns the remaining norm. */
  private double subtract(int first, double[] dots, Coefficients column, Vec next) {
    Combination projection = new Combination();
    for (int i = 0; i < column.size(); i++) {
      double norm = norms[first + i];
      double re = dots[2 * i] / norm;
      double im = dots[2 * i + 1] / norm;
      column.re[i] += re;
      column.im[i] += im;
      projection.add(-re / norm, -im / norm, vectors.get(first + i));
    }
    Team.Reduction pass =
        (from, to, sums) -> {
          projection.addTo(next, from, to);
          sums[0] = next.dotRe(next, from, to);
        };
    return Math.sqrt(run.team().reduce(next.size(), 1, pass)[0]);
  }

  /** Adds V c to y for each pair of them, and begins a new cycle from the next vector. */
  void restart(List<Coefficients> weights, List<Vec> targets) {
    int length = cycleLength();
    List<Combination> sums = new ArrayList<>();
    for (Coefficients c : weights) {
      Combination sum = new Combination();
      for (int i = 0; i < length; i++) {
        double scale = startNorm / norms[i];
        sum.add(scale * c.re[i], scale * c.im[i], vectors.get(i));
      }
      sums.add(sum);
    }
    Combination.addAll(sums, targets, run.team());
    Collections.swap(vectors, 0, length);
    norms[0] = norms[length];
    cycleStart = recurrence.size();
  }
}
