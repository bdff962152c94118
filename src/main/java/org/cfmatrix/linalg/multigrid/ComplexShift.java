package org.cfmatrix.linalg.multigrid;

import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.linalg.Heap;
import org.cfmatrix.linalg.MatrixPair;
import org.cfmatrix.linalg.Team;
import org.cfmatrix.linalg.Vec;

/**
 * Solves with a M - b A for complex a and b, by BiCGStab. The preconditioner is the real cycle for
 * K + |a / b| M, which leaves the eigenvalues near a chord of the unit circle whatever the mesh.
 */
public final class ComplexShift {
  private static final int MOST_STEPS = 300;

  /** The iteration has stalled if its residual has not halved in this many steps. */
  private static final int PATIENCE = 40;

  private final MatrixPair pair;
  private final Team team;
  private final Budget budget;
  private final ShiftedSystem system;
  private final double norm;

  /** Work space for one call. */
  public ComplexShift(Hierarchy hierarchy, Team team, Budget budget) {
    this.team = team;
    this.budget = budget;
    pair = hierarchy.pair;
    system = new ShiftedSystem(hierarchy, false, team, budget);
    norm = pair.matrix().enclosure().radius() * pair.inverseMassNorm();
    Heap.require(16.0 * 8 * pair.size(), "The multigrid iteration");
  }

  /** Overwrites a complex w with the solution; returns whether the residual fell as asked. */
  public boolean divide(Complex a, Complex b, Vec w, double reduction) {
    // An indefinite K gets the cycle of a shift that makes it definite, which is mere smoothing.
    double shift = Math.max(1e-14 * norm, Math.min(a.abs() / b.abs(), 1e8 * norm));
    if (!system.shiftBy(shift)) {
      system.shiftBy(shift + 2 * norm);
    }
    Vec residual = w.copy();
    Vec shadow = Vec.random(w.size(), true, 3);
    Vec direction = w.copy();
    Vec smoothed = w.zerosLike();
    Vec image = w.zerosLike();
    Vec second = w.zerosLike();
    double record = w.norm();
    double goal = reduction * record;
    w.clear();
    Complex rho = dot(shadow, residual);
    for (int step = 0, lastRecord = 0; step < MOST_STEPS && step < lastRecord + PATIENCE; step++) {
      if (residual.norm() <= goal) {
        return true;
      }
      apply(a, b, direction, smoothed, image);
      Complex alpha = rho.divide(dot(shadow, image));
      add(alpha, smoothed, w);
      add(alpha.negate(), image, residual);
      if (!budget.spend() || residual.norm() <= goal) {
        break;
      }
      apply(a, b, residual, smoothed, second);
      Complex omega = dot(second, residual).divide(dot(second, second));
      add(omega, smoothed, w);
      add(omega.negate(), second, residual);
      Complex nextRho = dot(shadow, residual);
      Complex beta = nextRho.divide(rho).multiply(alpha).divide(omega);
      rho = nextRho;
      add(omega.negate(), image, direction);
      Vec turned = residual.copy();
      add(beta, direction, turned);
      direction = turned;
      if (residual.norm() < record / 2) {
        record = residual.norm();
        lastRecord = step;
      }
      if (!budget.spend()) {
        break;
      }
    }
    return residual.norm() <= goal;
  }

  /** Sets smoothed = B x and image = (a M - b A) smoothed. */
  private void apply(Complex a, Complex b, Vec x, Vec smoothed, Vec image) {
    system.cycle(x, smoothed);
    Vec product = x.zerosLike();
    pair.matrix().multiply(smoothed, product, team);
    image.clear();
    add(b.negate(), product, image);
    add(a, pair.mass() == null ? smoothed : pair.timesMass(smoothed, team), image);
  }

  private static Complex dot(Vec x, Vec y) {
    return Complex.ofCartesian(x.dotRe(y, 0, x.size()), x.dotIm(y, 0, x.size()));
  }

  private static void add(Complex factor, Vec x, Vec target) {
    target.add(factor.getReal(), factor.getImaginary(), x);
  }
}
