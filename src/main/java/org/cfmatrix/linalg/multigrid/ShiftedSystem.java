package org.cfmatrix.linalg.multigrid;

import java.util.Arrays;
import org.cfmatrix.linalg.Heap;
import org.cfmatrix.linalg.Kernels;
import org.cfmatrix.linalg.MatrixPair;
import org.cfmatrix.linalg.SparseMatrix;
import org.cfmatrix.linalg.Team;
import org.cfmatrix.linalg.TridiagonalEigen;
import org.cfmatrix.linalg.Vec;

/**
 * Solves with S = K + shift M, for one real shift at a time, by conjugate gradients with a
 * multigrid cycle B. It holds the work space of one call.
 *
 * <p>Errors are measured in the energy norm, the root of e' S e. For the residual r its square is
 * at most r' B r over the least eigenvalue of B S, which the iteration itself reveals.
 */
public final class ShiftedSystem {
  /** Multigrid that needs more iterations than this for one solve does not suit the matrix. */
  private static final int MOST_STEPS = 300;

  /** Progress is first judged after this many steps, which a few outlying modes may use up. */
  private static final int PATIENCE = 60;

  private static final int MOST_PASSES = 5;

  /** A Ritz value only approaches the least eigenvalue of B S, from above. */
  private static final double CAUTION = 0.5;

  private final Hierarchy hierarchy;
  private final MatrixPair pair;
  private final Team team;
  private final Budget budget;
  private final Stage top;
  private final int size;

  /** The vectors of the iteration are in the order of the finest level. */
  private final Vec solution;

  private final Vec residual;
  private final Vec direction;
  private final Vec image;
  private final Vec preconditioned;

  /** Work space in the order of A. */
  private final Vec product;

  /** Only complex vectors need it. */
  private final Vec scratch;

  private final double[] diagonal = new double[MOST_STEPS + 1];
  private final double[] offDiagonal = new double[MOST_STEPS];
  private double shift;
  private double quality;
  private double energy;
  private boolean indefinite;

  /** Work space for real or for complex vectors; they are complex if the matrices are. */
  public ShiftedSystem(Hierarchy hierarchy, boolean complex, Team team, Budget budget) {
    this.hierarchy = hierarchy;
    this.team = team;
    this.budget = budget;
    pair = hierarchy.pair;
    size = pair.size();
    Heap.require(
        (complex ? 180.0 : 100.0) * size + hierarchy.bytes() / 4, "The multigrid iteration");
    top = new Stage(hierarchy, 0, team);
    solution = Vec.zeros(size, complex);
    residual = complex ? solution.zerosLike() : Vec.wrap(top.b, null);
    preconditioned = complex ? solution.zerosLike() : Vec.wrap(top.x, null);
    direction = solution.zerosLike();
    image = solution.zerosLike();
    product = solution.zerosLike();
    scratch = Vec.zeros(complex ? size : 0, complex);
  }

  /** Sets the shift. Returns false if S is plainly not positive definite. */
  public boolean shiftBy(double newShift) {
    shift = newShift;
    quality = 1;
    // A failed solve may have left values that not even a weight of zero removes.
    direction.clear();
    image.clear();
    scratch.clear();
    indefinite = !top.shiftBy(newShift);
    return !indefinite;
  }

  /** Whether S has turned out not to be positive definite. */
  public boolean isIndefinite() {
    return indefinite;
  }

  /** The least eigenvalue of B S that the solves with this shift have seen. */
  public double quality() {
    return quality;
  }

  /** Sets x = B b, which is a fixed linear map. */
  public void cycle(Vec b, Vec x) {
    for (int p = 0; p < b.partCount(); p++) {
      gather(b.part(p), top.b);
      top.cycle();
      scatter(top.x, x.part(p));
    }
  }

  /**
   * Solves S x = b and checks the true residual.
   *
   * @param relative the error to reach, as a share of the energy norm of x
   * @param absolute an error that is small enough in any case
   * @param lowest an estimate of the least eigenvalue of inv(M) S
   * @return a bound on the energy norm of the error; infinite if the iteration failed
   */
  public double solve(Vec b, Vec x, double relative, double absolute, double lowest) {
    double energyPerResidual = Math.sqrt(pair.inverseMassNorm() / lowest);
    solution.clear();
    energy = 0;
    gather(b, residual);
    double previousDrift = Double.POSITIVE_INFINITY;
    for (int pass = 1; ; pass++) {
      double error = iterate(relative, absolute, pass == 1);
      scatter(solution, x);
      if (Double.isInfinite(error)) {
        return error;
      }
      double goal = Math.max(relative * Math.sqrt(energy), absolute);
      double blur = Math.ulp(1.0) * pair.matrix().enclosure().radius() * x.norm();
      double drift = energyPerResidual * replaceResidual(b, x, energyPerResidual * blur > goal / 4);
      if (drift <= goal / 2) {
        return error + drift;
      }
      // Rounding leaves a rough residual, which a cycle shows to be harmless, or else removes.
      double verified = Math.sqrt(Math.abs(precondition()) / (CAUTION * quality));
      if (verified <= 1.5 * goal || pass == MOST_PASSES || verified > previousDrift / 2) {
        return verified;
      }
      previousDrift = verified;
    }
  }

  /** Sets x to about inv(S) b, as well as the recurrence can tell; returns whether it got there. */
  public boolean approximate(Vec b, Vec x, double relative) {
    solution.clear();
    energy = 0;
    gather(b, residual);
    double error = iterate(relative, 0, true);
    scatter(solution, x);
    return Double.isFinite(error);
  }

  /** Conjugate gradients from the current residual; returns the error that the recurrence shows. */
  private double iterate(double relative, double absolute, boolean fresh) {
    double first = 0;
    double previous = 0;
    double length = 0;
    boolean allowed = true;
    for (int step = 0; !indefinite; step++) {
      double square = precondition();
      first = step == 0 ? square : first;
      double goal = Math.max(relative * Math.sqrt(energy), absolute);
      double allowance = CAUTION * goal * goal;
      // The first steps are needed to see the quality, unless they have left nothing to do.
      boolean informed = !fresh || step >= 2 || square <= 1e-30 * first;
      if (informed && square >= 0 && square <= allowance * quality) {
        learnQuality(step);
        if (square <= allowance * quality) {
          return Math.sqrt(square / (CAUTION * quality));
        }
      }
      if (!allowed || step == MOST_STEPS || isHopeless(step, square / first, allowance / first)) {
        break;
      }
      double ratio = step == 0 ? 0 : square / previous;
      double curvature = turn(ratio);
      indefinite = !(curvature > 0 && square > 0);
      if (!indefinite) {
        diagonal[step] = curvature / square + (step == 0 ? 0 : ratio / length);
        if (step > 0) {
          offDiagonal[step - 1] = Math.sqrt(ratio) / length;
        }
        length = square / curvature;
        advance(length);
        energy += length * square;
        previous = square;
        allowed = budget.spend();
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  /** Whether even twice the mean rate so far would not reach the goal within the limit. */
  private static boolean isHopeless(int step, double reached, double wanted) {
    return step >= PATIENCE && Math.pow(reached, 2.0 * MOST_STEPS / step) > Math.max(wanted, 1e-30);
  }

  private void learnQuality(int steps) {
    if (steps > 0) {
      double[] ritz = new TridiagonalEigen(diagonal, offDiagonal, steps).values();
      quality = Math.min(quality, Math.max(Math.ulp(1.0), Arrays.stream(ritz).min().orElse(1)));
    }
  }

  /** Applies the cycle to the residual r, and returns r' B r. */
  private double precondition() {
    if (!residual.isComplex()) {
      return top.cycle();
    }
    double square = 0;
    for (int p = 0; p < 2; p++) {
      System.arraycopy(residual.part(p), 0, top.b, 0, size);
      square += top.cycle();
      System.arraycopy(top.x, 0, preconditioned.part(p), 0, size);
      double[] part = scratch.part(p);
      team.forEach(size, Colouring.BLOCK, (from, to) -> top.blendImage(0, part, from, to));
    }
    return square;
  }

  /** Updates the direction p and its image S p, and returns p' S p. */
  private double turn(double ratio) {
    if (!pair.isReal()) {
      // The levels hold only the real part, so the cycle's own product is not that with S.
      scatter(preconditioned, scratch);
      multiply(scratch, false);
      gather(product, scratch);
    }
    Team.Reduction update =
        (from, to, sums) -> {
          for (int p = 0; p < residual.partCount(); p++) {
            Kernels.blend(1, preconditioned.part(p), ratio, direction.part(p), from, to);
            if (residual.isComplex()) {
              Kernels.blend(1, scratch.part(p), ratio, image.part(p), from, to);
            } else {
              top.blendImage(ratio, image.re(), from, to);
            }
          }
          sums[0] = direction.dotRe(image, from, to);
        };
    return team.reduce(size, Colouring.BLOCK, 1, update)[0];
  }

  private void advance(double length) {
    team.forEach(
        size,
        (from, to) -> {
          for (int p = 0; p < residual.partCount(); p++) {
            Kernels.add(length, direction.part(p), solution.part(p), from, to);
            Kernels.add(-length, image.part(p), residual.part(p), from, to);
          }
        });
  }

  /** Puts b - S x in the place of the recurrence's residual, and returns their distance. */
  private double replaceResidual(Vec b, Vec x, boolean accurately) {
    multiply(x, accurately);
    int[] order = hierarchy.order;
    double[] square =
        team.reduce(
            size,
            1,
            (from, to, sums) -> {
              for (int p = 0; p < b.partCount(); p++) {
                double[] wanted = b.part(p);
                double[] reached = product.part(p);
                double[] kept = residual.part(p);
                double sum = 0;
                for (int i = from; i < to; i++) {
                  double actual = wanted[order[i]] - reached[order[i]];
                  sum += (actual - kept[i]) * (actual - kept[i]);
                  kept[i] = actual;
                }
                sums[0] += sum;
              }
            });
    return Math.sqrt(square[0]);
  }

  /** Sets the product to S x, from the caller's own matrices. */
  private void multiply(Vec x, boolean accurately) {
    SparseMatrix matrix = pair.matrix();
    if (accurately) {
      matrix.multiplyAccurately(x, product, team);
    } else {
      matrix.multiply(x, product, team);
    }
    Vec weighted = pair.mass() == null ? x : pair.timesMass(x, team);
    for (int p = 0; p < x.partCount(); p++) {
      double[] source = weighted.part(p);
      double[] target = product.part(p);
      team.forEach(
          size, (from, to) -> Kernels.blend(shift, source, hierarchy.sign, target, from, to));
    }
  }

  private void gather(Vec source, Vec target) {
    for (int p = 0; p < source.partCount(); p++) {
      gather(source.part(p), target.part(p));
    }
  }

  private void gather(double[] source, double[] target) {
    int[] order = hierarchy.order;
    team.forEach(
        size,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            target[i] = source[order[i]];
          }
        });
  }

  private void scatter(Vec source, Vec target) {
    for (int p = 0; p < source.partCount(); p++) {
      scatter(source.part(p), target.part(p));
    }
  }

  private void scatter(double[] source, double[] target) {
    int[] order = hierarchy.order;
    team.forEach(
        size,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            target[order[i]] = source[i];
          }
        });
  }
}
