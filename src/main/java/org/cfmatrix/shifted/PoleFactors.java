package org.cfmatrix.shifted;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.cfmatrix.dense.Kernels;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.runtime.Work;
import org.jspecify.annotations.Nullable;

/**
 * The factorisations for the poles of one fraction. As many as the heap holds are computed side by
 * side and kept; the others are computed for each use. For a real pair, conjugate poles share one.
 */
public final class PoleFactors implements ShiftedSolver.Factory {
  /** The share of the free heap that kept factors may take. */
  private static final double KEPT_SHARE = 0.7;

  private final MatrixPair pair;
  private final List<ShiftedMatrix> matrices;
  private final double vectorBytes;
  private final Map<ShiftedMatrix, ShiftedSolver> kept = new ConcurrentHashMap<>();
  private final ShiftedSolver.Factory factorizer;
  private boolean started;

  /** Plans for these matrices of the pair, beside vectors that take so many bytes. */
  public PoleFactors(
      MatrixPair pair,
      List<ShiftedMatrix> matrices,
      double vectorBytes,
      ShiftedSolver.Factory factorizer) {
    this.pair = pair;
    this.matrices = matrices;
    this.vectorBytes = vectorBytes;
    this.factorizer = factorizer;
  }

  private List<ShiftedMatrix> toKeep(Threads threads) {
    boolean realWeights = matrices.stream().allMatch(ShiftedMatrix::hasRealWeights);
    boolean symmetric = pair.isHermitian() && (realWeights || pair.isReal());
    double each = pair.ordering(threads).bytes(symmetric, realWeights && pair.isReal());
    long count = (long) Math.max(0, KEPT_SHARE * (Heap.capacity() - vectorBytes) / each - 2);
    return matrices.stream()
        .map(PoleFactors::upper)
        .distinct()
        .limit(count)
        .collect(Collectors.toList());
  }

  @Override
  public @Nullable ShiftedSolver of(ShiftedMatrix matrix, Work work) {
    if (!started) {
      List<ShiftedMatrix> toKeep = toKeep(work.threads);
      work.threads.forEach(toKeep.size(), 1, (i, end) -> keep(toKeep.get(i), work));
      started = true;
    }
    ShiftedMatrix upper = upper(matrix);
    ShiftedSolver solver = kept.containsKey(upper) ? kept.get(upper) : factorizer.of(upper, work);
    if (solver == null || upper.equals(matrix)) {
      return solver;
    }
    return new ShiftedSolver() {
      @Override
      public boolean solve(Vec b, Vec x, double reduction, Work sameWork) {
        boolean reached = solver.solve(b.conjugate(), x, reduction, sameWork);
        Kernels.scale(-1, x.part(1), x.part(1), 0, x.size());
        return reached;
      }

      @Override
      public double noise() {
        return solver.noise();
      }
    };
  }

  private void keep(ShiftedMatrix matrix, Work work) {
    ShiftedSolver solver = kept.containsKey(matrix) ? null : factorizer.of(matrix, work);
    if (solver != null) {
      kept.put(matrix, solver);
    }
  }

  /** Of a matrix and its conjugate, the one that is factorised. */
  private static ShiftedMatrix upper(ShiftedMatrix matrix) {
    double side = matrix.b.getImaginary() == 0 ? matrix.a.getImaginary() : matrix.b.getImaginary();
    return matrix.pair.isReal() && side < 0
        ? new ShiftedMatrix(matrix.pair, matrix.a.conj(), matrix.b.conj())
        : matrix;
  }
}
