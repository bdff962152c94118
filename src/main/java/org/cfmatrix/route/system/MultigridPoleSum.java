package org.cfmatrix.route.system;

import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.shifted.multigrid.Multigrid;
import org.cfmatrix.shifted.multigrid.MultigridSolver;

/**
 * Sums r(A) v = c v + s A v + sum of residue inv(A - pole) v over the poles of {@link RealPoles}.
 * Each shifted matrix is definite, and multigrid solves it only as far as its weight requires.
 */
final class MultigridPoleSum {
  /** The share of the tolerance that the solves may use up, as the norm of y is a guess. */
  private static final double SHARE = 0.7;

  private final CfSystem system;
  private final MatrixPair pair;
  private final RealPoles form;
  private final Problem problem;
  private final Vec v;
  private final Work work;
  private final MultigridSolver solver;

  /** The end of the spectrum that faces the poles. */
  private final double edge;

  /** M v, the right-hand side of every solve. */
  private final Vec b;

  /** inv(M) A v. */
  private final Vec linear;

  MultigridPoleSum(CfSystem system, RealPoles form, Multigrid multigrid, Problem problem) {
    this.system = system;
    this.form = form;
    this.problem = problem;
    pair = system.pair;
    v = problem.v;
    work = problem.work;
    solver = multigrid.solver(form.side, v.isComplex(), work);
    edge = form.side * system.region.min(z -> form.side * z.getReal());
    b = pair.timesMass(v, work.threads);
    linear = v.zerosLike();
    pair.operator().multiply(v, linear, work);
  }

  Solution solve() {
    double size = v.norm();
    double guess = guessGain() * size;
    Vec y = v.zerosLike();
    y.add(form.constant, 0, v);
    y.add(form.slope, 0, linear);
    double norm = system.region.max(Complex::abs);
    double magnitudes = (Math.abs(form.constant) + Math.abs(form.slope) * norm) * size;
    double whole = problem.tolerance * guess;
    double miss = pair.operator().distortion() * form.miss(size, guess);
    double allowed = SHARE * Math.max(whole - miss, whole / 10);
    double error = 0;
    Vec x = v.zerosLike();
    int count = form.poles.length;
    for (int j = 0; j < count; j++) {
      double weight = Math.abs(form.residues[j]) * Math.sqrt(pair.inverseMassNorm() / distance(j));
      double goal = Math.max(allowed - error, allowed / count) / (count - j) / weight;
      if (!solver.shiftBy(shift(j)) || work.isSpent()) {
        return system.solution(y, Double.POSITIVE_INFINITY, Obstacle.ofFailure(work));
      }
      error += weight * solver.solveWithBound(b, x, Scalars.EPSILON, goal, distance(j), work);
      y.add(form.side * form.residues[j], 0, x);
      magnitudes += Math.abs(form.residues[j]) * x.norm();
      if (Double.isInfinite(error)) {
        return system.solution(y, error, Obstacle.ofFailure(work));
      }
      work.recordError((error + unsolved(j + 1) * size) / Math.max(guess, Double.MIN_NORMAL));
    }
    error += 2 * Scalars.EPSILON * magnitudes;
    error += pair.operator().distortion() * form.miss(size, y.norm());
    return system.solution(y, error, Obstacle.ROUNDING);
  }

  /**
   * Guesses |y| / |v| from r at the arithmetic and the harmonic mean of the eigenvalues in v. The
   * one is exact for the square root, the other for its inverse.
   */
  private double guessGain() {
    double weight = b.dotRe(v, 0, v.size());
    double gain = Math.abs(form.value(b.dotRe(linear, 0, v.size()) / weight));
    Vec x = v.zerosLike();
    if (form.poles.length > 0 && solver.shiftBy(shift(0)) && solver.solve(b, x, 0.3, work)) {
      double distance = Math.max(distance(0), weight / b.dotRe(x, 0, v.size()));
      gain = Math.max(gain, Math.abs(form.value(form.poles[0] + form.side * distance)));
    }
    return gain;
  }

  /** The most that the poles from this one on can add to y, for each unit of v. */
  private double unsolved(int from) {
    double sum = 0;
    for (int j = from; j < form.poles.length; j++) {
      sum += Math.abs(form.residues[j]) / distance(j);
    }
    return sum;
  }

  private double shift(int pole) {
    return -form.side * form.poles[pole];
  }

  private double distance(int pole) {
    return form.side * (edge - form.poles[pole]);
  }
}
