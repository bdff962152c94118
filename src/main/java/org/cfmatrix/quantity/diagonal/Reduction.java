package org.cfmatrix.quantity.diagonal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.analysis.Analysis;
import org.cfmatrix.analysis.GivenMatrix;
import org.cfmatrix.engine.Engine;
import org.cfmatrix.operator.Balancing;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.quantity.Call;
import org.cfmatrix.sparse.Places;
import org.cfmatrix.sparse.StrongComponents;
import org.cfmatrix.sparse.Symmetrization;
import org.cfmatrix.spectrum.BlockSpectrum;
import org.jspecify.annotations.Nullable;

/**
 * A simpler matrix whose function has the same diagonal: A without what couples its {@link
 * DiagonalBlocks}, and balanced. Columns of different blocks then do not overlap, so one product
 * gives a column of each.
 */
final class Reduction {
  final Call call;

  /** The places that share each product. */
  final int[][] groups;

  /** The rows of each block; none if A is not stored, or has to be taken whole. */
  final List<int[]> blocks = new ArrayList<>();

  /** The blocks, and the similarity that makes them Hermitian if they are not. */
  private @Nullable SparseMatrix matrix;

  private @Nullable Symmetrization similar;
  private final Call whole;

  Reduction(Call whole) {
    this.whole = whole;
    MatrixPair pair = whole.analysis.pair;
    int[] positions = new int[whole.size()];
    if (whole.isScalar()) {
      call = whole;
    } else if (pair == null || hasCoupledZeros(whole, pair)) {
      call = whole;
      Arrays.setAll(positions, i -> i);
    } else {
      DiagonalBlocks found = new DiagonalBlocks(pair);
      call = onBlocks(pair, found);
      positions = found.positions();
      blocks.addAll(found.rows);
    }
    groups = groupsOf(positions);
  }

  /** Leaves A as it is. A place between parts that no entry joins is zero, and in no group. */
  Reduction(Call whole, Places places) {
    this.whole = whole;
    call = whole;
    MatrixPair pair = whole.analysis.pair;
    int[] partOf =
        whole.isScalar()
            ? IntStream.range(0, whole.size()).toArray()
            : pair == null
                ? new int[whole.size()]
                : StrongComponents.ofUndirected(pair.matrix.rows, pair.massRows()).blockOf;
    int[] used = new int[whole.size()];
    int[] positionOfColumn = new int[whole.size()];
    Arrays.fill(positionOfColumn, -1);
    int[] positions = new int[places.count()];
    for (int e = 0; e < positions.length; e++) {
      int j = places.columns[e];
      boolean joined = partOf[places.rows[e]] == partOf[j];
      if (joined && positionOfColumn[j] < 0) {
        positionOfColumn[j] = used[partOf[j]]++;
      }
      positions[e] = joined ? positionOfColumn[j] : -1;
    }
    groups = groupsOf(positions);
  }

  /** A root does not exist if zeros are coupled, which only the whole matrix shows. */
  private static boolean hasCoupledZeros(Call whole, MatrixPair pair) {
    return whole.f.vanishesAtZero()
        && !pair.isHermitian()
        && new BlockSpectrum(pair).hasLinkedZeros();
  }

  private Call onBlocks(MatrixPair pair, DiagonalBlocks found) {
    SparseMatrix a = found.of(pair.matrix);
    SparseMatrix mass = pair.mass == null ? null : found.of(pair.mass);
    matrix = a;
    // A diagonal scaling leaves the diagonal of f(A) as it is.
    similar = mass == null && !a.isHermitian() ? Symmetrization.find(a.rows) : null;
    if (similar != null && whole.f.isBlackBox()) {
      return on(SparseMatrix.ofRows(similar.matrix), null);
    }
    Balancing balancing = mass == null ? Balancing.of(a) : null;
    a = balancing == null ? a : balancing.pair.matrix;
    return a.equals(pair.matrix) && Objects.equals(mass, pair.mass) ? whole : on(a, mass);
  }

  private Call on(SparseMatrix a, @Nullable SparseMatrix mass) {
    return whole
        .on(new Engine(Analysis.of(GivenMatrix.of(a), mass, whole.f), whole.settings))
        .of(whole.f, whole.time.multiply(whole.analysis.factor).add(Complex.ZERO));
  }

  /** The problem for the Hermitian matrix that the blocks are similar to; null if there is none. */
  @Nullable DiagonalProblem hermitian(Quantity quantity) {
    if (similar == null || matrix == null) {
      return null;
    }
    Call twin = whole.f.isBlackBox() ? call : on(SparseMatrix.ofRows(similar.matrix), null);
    DiagonalProblem problem = new DiagonalProblem(twin, quantity, null);
    problem.excess = similar.excess(matrix.rows).times(Complex.ONE.divide(twin.analysis.factor));
    return problem;
  }

  private static int[][] groupsOf(int[] positions) {
    int[] counts = new int[Arrays.stream(positions).max().orElse(-1) + 1];
    Arrays.stream(positions)
        .filter(position -> position >= 0)
        .forEach(position -> counts[position]++);
    int[][] groups = new int[counts.length][];
    Arrays.setAll(groups, k -> new int[counts[k]]);
    for (int i = 0; i < positions.length; i++) {
      if (positions[i] >= 0) {
        groups[positions[i]][--counts[positions[i]]] = i;
      }
    }
    return groups;
  }
}
