package org.cfmatrix.solver.multigrid;

import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.linalg.MatrixPair;
import org.cfmatrix.linalg.Vec;
import org.cfmatrix.linalg.multigrid.Hierarchy;
import org.cfmatrix.linalg.multigrid.ShiftedSystem;
import org.cfmatrix.solver.Obstacle;
import org.cfmatrix.solver.Run;
import org.cfmatrix.solver.Solution;
import org.cfmatrix.solver.system.CfSystem;
import org.cfmatrix.solver.system.FractionSolver;

/**
 * Multigrid on a CF system that {@link RealPoles} has made block diagonal. Each block is positive
 * definite, and is solved only as far as its weight in the result requires.
 */
final class Diagonalized implements FractionSolver {
  /** The share of the tolerance that the blocks may use up, as the norm of y is a guess. */
  private static final double SHARE = 0.7;

  private final CfSystem system;
  private final MatrixPair pair;
  private final RealPoles form;
  private final Hierarchy hierarchy;

  /** The end of the spectrum that faces the poles. */
  private final double edge;

  /** The hierarchy is that of the form's side times A. */
  Diagonalized(CfSystem system, RealPoles form, Hierarchy hierarchy) {
    this.system = system;
    this.form = form;
    this.hierarchy = hierarchy;
    pair = system.pair();
    edge = form.side * system.region().min(z -> form.side * z.getReal());
  }

  @Override
  public Solution solve(Vec v, double tolerance, Run run) {
    Terms terms = new Terms(v, run);
    double guess = terms.guessGain() * v.norm();
    Solution first = terms.sum(tolerance, guess);
    if (first.relativeError() <= tolerance
        || first.obstacle() != Obstacle.ROUNDING
        || first.norm() > 0.8 * guess) {
      return first;
    }
    return terms.sum(tolerance, first.norm());
  }

  /** The terms of r(A) v for one vector. */
  private final class Terms {
    private final Vec v;
    private final Run run;
    private final ShiftedSystem blocks;

    /** M v, the right-hand side of every block. */
    private final Vec b;

    /** inv(M) A v. */
    private final Vec linear;

    Terms(Vec v, Run run) {
      this.v = v;
      this.run = run;
      blocks = new ShiftedSystem(hierarchy, v.isComplex(), run.team(), Multigrid.budget(run));
      b = pair.timesMass(v, run.team());
      linear = v.zerosLike();
      pair.operator().multiply(v, linear, run.team());
      run.countProducts(1);
    }

    /**
     * Guesses |y| / |v| from r at the arithmetic and the harmonic mean of the eigenvalues in v. The
     * one is exact for the square root, the other for its inverse.
     */
    double guessGain() {
      double weight = b.dotRe(v, 0, v.size());
      double gain = Math.abs(form.value(b.dotRe(linear, 0, v.size()) / weight));
      Vec x = v.zerosLike();
      if (form.poles.length > 0 && blocks.shiftBy(shift(0)) && blocks.approximate(b, x, 0.3)) {
        double distance = Math.max(distance(0), weight / b.dotRe(x, 0, v.size()));
        gain = Math.max(gain, Math.abs(form.value(form.poles[0] + form.side * distance)));
      }
      return gain;
    }

    /** Solves each block as accurately as a result with the guessed norm requires. */
    Solution sum(double tolerance, double guess) {
      Vec y = v.zerosLike();
      y.add(form.constant, 0, v);
      y.add(form.slope, 0, linear);
      double size = v.norm();
      double norm = system.region().max(Complex::abs);
      double magnitudes = (Math.abs(form.constant) + Math.abs(form.slope) * norm) * size;
      double allowed = SHARE * tolerance * guess;
      double error = 0;
      Vec x = v.zerosLike();
      int count = form.poles.length;
      for (int j = 0; j < count; j++) {
        double weight =
            Math.abs(form.residues[j]) * Math.sqrt(pair.inverseMassNorm() / distance(j));
        double goal = Math.max(allowed - error, allowed / count) / (count - j) / weight;
        if (!blocks.shiftBy(shift(j)) || run.isSpent()) {
          return system.solution(y, Double.POSITIVE_INFINITY, run.reasonForFailure());
        }
        error += weight * blocks.solve(b, x, Scalars.EPSILON, goal, distance(j));
        y.add(form.side * form.residues[j], 0, x);
        magnitudes += Math.abs(form.residues[j]) * x.norm();
        if (Double.isInfinite(error)) {
          return system.solution(y, Double.POSITIVE_INFINITY, run.reasonForFailure());
        }
        run.record(
            Math.min(1, (error + unsolved(j + 1) * size) / Math.max(guess, Double.MIN_NORMAL)));
      }
      error += 2 * Scalars.EPSILON * magnitudes;
      error += pair.operator().distortion() * form.miss(size, y.norm());
      return system.solution(y, error, Obstacle.ROUNDING);
    }
  }

  /** The most that the blocks from this one on can add to y, for each unit of v. */
  private double unsolved(int from) {
    double sum = 0;
    for (int j = from; j < form.poles.length; j++) {
      sum += Math.abs(form.residues[j]) / distance(j);
    }
    return sum;
  }

  private double shift(int block) {
    return -form.side * form.poles[block];
  }

  private double distance(int block) {
    return form.side * (edge - form.poles[block]);
  }
}
