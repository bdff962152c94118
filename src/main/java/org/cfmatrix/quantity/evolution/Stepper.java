package org.cfmatrix.quantity.evolution;

import java.util.List;
import org.cfmatrix.Method;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.quantity.Ranges;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/** One kind of step. Each run has its own, which propose the length of their next step. */
abstract class Stepper {
  /** A step from some vectors. */
  static final class Step {
    final Piece piece;
    final double offset;
    final double length;

    /** The shares of the length at which results are wanted. They ascend, and the last is 1. */
    final double[] shares;

    final List<Vec> starts;

    /** For each start, the error that it may gain over the whole run, as a share of its norm. */
    final double[] tolerances;

    /** The length as a share of the whole run. */
    final double part;

    /** The logarithm of the factor by which a mode that is too small to be seen may grow. */
    final double rise;

    final boolean givesResult;

    Step(
        Piece piece,
        double offset,
        double length,
        double[] shares,
        List<Vec> starts,
        double[] tolerances,
        double part,
        double rise,
        boolean givesResult) {
      this.piece = piece;
      this.offset = offset;
      this.length = length;
      this.shares = shares;
      this.starts = starts;
      this.tolerances = tolerances;
      this.part = part;
      this.rise = rise;
      this.givesResult = givesResult;
    }
  }

  /** The next length over the latest. */
  double growth;

  /** The longest step that may end at a result. */
  double longestToResult = Double.POSITIVE_INFINITY;

  /** What the latest step cost; before the first, a guess. */
  double price;

  // A stepper that is not in use is tried once the run has spent so many of its prices since then.
  double patience = 2;
  double lastTry;

  /** The solutions for each start at each share; null if the step is too long. */
  abstract @Nullable List<List<Solution>> take(Step step);

  /** Whether its steps on this piece may hold results, which follow each other at this distance. */
  boolean passesOverResults(Piece piece, double gap) {
    return true;
  }

  /** The same solution with a vector that is far from overflow and underflow. */
  static Solution inRange(Solution y) {
    int twos = Scalars.scalingExponent(y.norm);
    return twos == 0
        ? y
        : y.withVector(Ranges.scaled(y.y, twos), Math.scalb(1.0, -twos))
            .timesExp(twos * Math.log(2));
  }

  static Solution labelled(Vec y, String route, Method method) {
    return new Solution(y, 0, 0, 0, 0, Obstacle.ROUNDING).foundBy(route, method, false);
  }
}
