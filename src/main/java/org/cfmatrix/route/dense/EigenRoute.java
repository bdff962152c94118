package org.cfmatrix.route.dense;

import java.util.stream.IntStream;
import org.cfmatrix.cost.Costs;
import org.cfmatrix.cost.DenseCosts;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.dense.HermitianEigen;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.spectrum.Domain;
import org.jspecify.annotations.Nullable;

/**
 * Forms a {@link SpectralFunction} of a Hermitian A, and a black-box function of any other by its
 * {@link Diagonalization}. One decomposition serves every function. The second stage resolves the
 * small eigenvalues of a Hermitian A.
 */
public final class EigenRoute extends FormingRoute {
  /** A mass matrix with a larger root of its condition leaves the decomposition too few digits. */
  private static final double MOST_DISTORTION = 1e3;

  private static final int FEW_COLUMNS = 12;

  private @Nullable HermitianEigen eigen;
  private @Nullable HermitianEigen refined;
  private @Nullable Diagonalization general;
  private boolean generalKnown;

  public EigenRoute(MatrixPair pair, Settings settings) {
    super("eigen", pair, settings);
  }

  /** Whether f is formed as a {@link SpectralFunction}. */
  static boolean suits(MatrixPair pair) {
    return pair.isHermitian()
        && (pair.mass == null || pair.operator().distortion() < MOST_DISTORTION);
  }

  @Override
  boolean takes(ScalarFunction function) {
    return suits(pair) || function.isBlackBox();
  }

  @Override
  double leastIteration(Problem problem) {
    if (suits(pair)) {
      return super.leastIteration(problem);
    }
    // For much of the matrix, Arnoldi's method would repeat the Schur form in each column.
    return problem.work.columns() >= Math.min(pair.size(), FEW_COLUMNS + pair.size() / 4)
        ? Double.POSITIVE_INFINITY
        : 0;
  }

  @Override
  int stages() {
    return pair.isHermitian() ? 2 : 1;
  }

  @Override
  double setUpCost(Problem problem) {
    return DenseCosts.eigen(pair, problem) + (suits(pair) ? 0 : Costs.schur(pair.size()));
  }

  /** Whether the eigenvalues are known, and f is not defined at one that is not small. */
  synchronized boolean hasShownUndefined(ScalarFunction function) {
    HermitianEigen known = eigen;
    return known != null
        && IntStream.range(0, pair.size())
            .anyMatch(
                j ->
                    !known.isSmall(j)
                        && Domain.clearance(function, Scalars.real(known.values[j])) == 0);
  }

  @Override
  FormedFunction form(ScalarFunction function, int stage, Threads threads) {
    if (!suits(pair)) {
      general = generalKnown ? general : Diagonalization.of(pair, threads);
      generalKnown = true;
      return general == null || stage > 0 ? FormedFunction.NONE : general.form(function, threads);
    }
    if (eigen == null) {
      DenseMatrix mass = pair.mass == null ? null : pair.mass.dense();
      eigen = new HermitianEigen(pair.matrix.dense(), mass, threads);
    }
    if (stage == 0) {
      return SpectralFunction.of(function, pair.operator(), eigen, threads);
    }
    if (hasShownUndefined(function) || IntStream.range(0, pair.size()).noneMatch(eigen::isSmall)) {
      return FormedFunction.NONE;
    }
    refined = refined == null ? eigen.refined(threads) : refined;
    return SpectralFunction.of(function, pair.operator(), refined, threads);
  }
}
