package org.cfmatrix.route.dense;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.precise.DoubleEvaluation;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/**
 * f(A) from one {@link DoubleEvaluation}, with its differences from others as samples of its error.
 * Where one mode carries the error, a sample is k times too low with a chance of about 1 / k. So one
 * sample counts only far below the tolerance, and otherwise a second is drawn.
 */
final class SampledFunction implements FormedFunction {
  /** The estimate is so many times the largest sample. */
  private static final double MARGIN = 8;

  /** A single sample has to be so many times below the tolerance. */
  private static final double SINGLE_MARGIN = 256;

  /** A matrix whose norm is within this factor of 1 has lost nothing that matters to underflow. */
  private static final double RANGE = 1e100;

  private static final double UNDERFLOW = 1e-180;

  /** A matrix with the norms of its columns. */
  private static final class Measured {
    final DenseMatrix matrix;
    final double[] norms;

    Measured(DenseMatrix matrix) {
      this.matrix = matrix;
      norms = matrix.columnNorms();
    }

    /** The norm of the product with v, if its terms had random signs. */
    double typicalNorm(Vec v) {
      double[] terms = new double[norms.length];
      for (int j = 0; j < terms.length; j++) {
        terms[j] = norms[j] * v.modulus(j);
      }
      return Vec.wrap(terms, null).norm();
    }
  }

  private final BiFunction<Integer, Threads, DoubleEvaluation> evaluation;
  private final boolean complex;

  /** The first run, and then the differences from it. */
  private final List<Measured> runs = new ArrayList<>();

  private double amplification;
  private boolean failed;

  /** The runs are evaluated by their numbers, when first needed. */
  SampledFunction(BiFunction<Integer, Threads, DoubleEvaluation> evaluation, boolean complex) {
    this.evaluation = evaluation;
    this.complex = complex;
  }

  @Override
  public @Nullable Solution times(Problem problem) {
    if (!hasRun(0, problem)) {
      return null;
    }
    Vec v = problem.v;
    Vec y = runs.get(0).matrix.times(v);
    double norm = y.norm();
    double allowed = problem.tolerance * norm;
    double rounding = Scalars.EPSILON * (amplification + 2 + Math.sqrt(v.size()) / 2);
    double floor = rounding * (norm + runs.get(0).typicalNorm(v)) + UNDERFLOW * v.norm();
    if (!(floor <= allowed) || !hasRun(1, problem)) {
      return null;
    }
    double sample = sample(1, v);
    if (SINGLE_MARGIN * sample > allowed) {
      if (MARGIN * sample > allowed || !hasRun(2, problem)) {
        return null;
      }
      sample = Math.max(sample, sample(2, v));
    }
    return new Solution(y, norm, 0, floor + MARGIN * sample, 0, 0, Obstacle.ROUNDING);
  }

  private double sample(int run, Vec v) {
    Measured difference = runs.get(run);
    return Math.max(difference.matrix.times(v).norm(), difference.typicalNorm(v));
  }

  /** Evaluates the run unless it is known, and tells whether it has succeeded. */
  private boolean hasRun(int run, Problem problem) {
    if (run == runs.size() && !failed) {
      try {
        add(evaluation.apply(run, problem.work.threads));
      } catch (ArithmeticException e) {
        failed = true;
      }
    }
    return run < runs.size();
  }

  private void add(DoubleEvaluation run) {
    DenseMatrix value = run.value.as(complex);
    double norm = value.norm();
    if (!(norm < RANGE && norm > 1 / RANGE)) {
      throw new ArithmeticException("Out of range");
    }
    amplification = runs.isEmpty() ? run.amplification() : amplification;
    runs.add(new Measured(runs.isEmpty() ? value : value.add(-1, runs.get(0).matrix)));
  }
}
