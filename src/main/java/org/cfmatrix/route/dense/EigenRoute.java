package org.cfmatrix.route.dense;

import org.cfmatrix.cost.DenseCosts;
import org.cfmatrix.dense.HermitianEigen;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.runtime.Threads;
import org.jspecify.annotations.Nullable;

/** Forms a {@link SpectralFunction} of a Hermitian A. One decomposition serves every function. */
public final class EigenRoute extends FormingRoute {
  private @Nullable HermitianEigen eigen;

  public EigenRoute(MatrixPair pair, Settings settings, boolean early) {
    super("eigen", pair, settings, early);
  }

  static boolean suits(MatrixPair pair) {
    return pair.mass == null && pair.isHermitian();
  }

  @Override
  boolean takes(ScalarFunction function) {
    return suits(pair);
  }

  @Override
  double setUpCost(Problem problem) {
    return DenseCosts.eigen(pair, problem);
  }

  @Override
  FormedFunction form(ScalarFunction function, Threads threads) {
    if (eigen == null) {
      eigen = new HermitianEigen(dense(pair.matrix), threads);
    }
    return SpectralFunction.of(function, pair.matrix, eigen, threads);
  }
}
