package org.cfmatrix.route.dense;

import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Solution;
import org.jspecify.annotations.Nullable;

/** f(A) as a dense matrix, with what is known of its error. */
@FunctionalInterface
interface FormedFunction {
  /** Stands for a matrix that could not be formed. */
  FormedFunction NONE = problem -> null;

  /** Stands for one without a correct digit, which a further stage may have. */
  FormedFunction UNSOLVED = problem -> Solution.unsolved(problem.v, Obstacle.ROUNDING);

  /** Returns f(A) v for the problem's vector; null if it fails, and more digits would not help. */
  @Nullable Solution times(Problem problem);
}
