package org.cfmatrix.route.dense;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.cfmatrix.cost.DenseCosts;
import org.cfmatrix.cost.Thresholds;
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
 * Forms a {@link SpectralFunction} of a Hermitian A, and a {@link DiagonalizedFunction} of any
 * other for a black box. One decomposition serves every function. The second stage resolves the
 * small eigenvalues of a Hermitian A down to 1e-14 of its norm, and the last those of any A.
 */
public final class EigenRoute extends FormingRoute {
  /** A mass matrix with a larger root of its condition leaves the decomposition too few digits. */
  private static final double MOST_DISTORTION = 1e3;

  private static final int FEW_COLUMNS = 12;

  private @Nullable HermitianEigen eigen;
  private @Nullable HermitianEigen refined;

  /** By the stage; empty where there is none. */
  private final Map<Integer, Optional<Diagonalization>> general = new HashMap<>();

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
    // For a small matrix, or much of one, Arnoldi's method would take several Schur forms instead.
    return pair.size() <= Thresholds.SMALL_GENERAL
            || problem.work.columns() >= FEW_COLUMNS + pair.size() / 4
        ? Double.POSITIVE_INFINITY
        : 0;
  }

  @Override
  int stages() {
    return (suits(pair) ? 2 : 1) + (pair.size() <= Thresholds.LARGEST_DENSE ? 1 : 0);
  }

  @Override
  double setUpCost(Problem problem) {
    return DenseCosts.lessScan(
        problem,
        DenseCosts.eigen(pair, problem) + (suits(pair) ? 0 : DenseCosts.eigenvectors(pair)));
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
      return stage == 0
          ? diagonalized(function, threads)
          : lastStage(() -> unrefined(threads), function, threads);
    }
    if (eigen == null) {
      DenseMatrix mass = pair.mass == null ? null : pair.mass.dense();
      eigen = new HermitianEigen(pair.matrix.dense(), mass, threads);
    }
    if (stage == 0) {
      return SpectralFunction.of(function, pair.operator(), eigen);
    }
    if (hasShownUndefined(function)) {
      return FormedFunction.NONE;
    }
    if (stage == 2) {
      HermitianEigen best = refined == null ? eigen : refined;
      return lastStage(() -> Diagonalization.of(pair, best.pairs(), threads), function, threads);
    }
    if (IntStream.range(0, pair.size()).noneMatch(eigen::isSmall)) {
      return FormedFunction.UNSOLVED;
    }
    refined = refined == null ? eigen.refined(threads) : refined;
    return SpectralFunction.of(function, pair.operator(), refined);
  }

  /** For a matrix that {@link #suits} leaves. */
  synchronized FormedFunction diagonalized(ScalarFunction function, Threads threads) {
    return DiagonalizedFunction.of(unrefined(threads), function, threads);
  }

  private @Nullable Diagonalization unrefined(Threads threads) {
    return general(0, () -> Diagonalization.of(pair, threads));
  }

  private FormedFunction lastStage(
      Supplier<@Nullable Diagonalization> start, ScalarFunction function, Threads threads) {
    Diagonalization settled =
        general(
            1,
            () -> {
              Diagonalization first = start.get();
              return first == null ? null : first.refined(threads);
            });
    return DiagonalizedFunction.of(settled, function, threads);
  }

  private @Nullable Diagonalization general(int stage, Supplier<@Nullable Diagonalization> source) {
    return general.computeIfAbsent(stage, key -> Optional.ofNullable(source.get())).orElse(null);
  }
}
