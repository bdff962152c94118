package org.cfmatrix.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.sparse.Compressed;
import org.cfmatrix.sparse.StrongComponents;
import org.jspecify.annotations.Nullable;

/**
 * Two parts of a matrix that no entry joins, each with an engine of its own. A small part then gets
 * the long arithmetic that eigenvalues beside a cut can need, whatever the size of the rest.
 */
final class Halves {
  private final List<int[]> rows = new ArrayList<>();
  private final List<Engine> engines = new ArrayList<>();

  private Halves() {}

  /** Returns null if the matrix is connected. */
  static @Nullable Halves of(MatrixPair pair, ScalarFunction f, Settings settings) {
    Heap.require(6 * pair.operator().bytes() + 80.0 * pair.size(), "The parts of A");
    Compressed a = pair.matrix.rows;
    List<int[]> parts = StrongComponents.ofUndirected(a, pair.massRows()).blocks;
    if (parts.size() == 1) {
      return null;
    }
    parts.sort(Comparator.comparingInt(part -> -part.length));
    int first = 1;
    for (int size = parts.get(0).length; 2 * (size + parts.get(first).length) <= a.size; first++) {
      size += parts.get(first).length;
    }
    Halves halves = new Halves();
    for (List<int[]> half :
        Arrays.asList(parts.subList(0, first), parts.subList(first, parts.size()))) {
      int[] own = half.stream().flatMapToInt(IntStream::of).sorted().toArray();
      SparseMatrix mass = pair.mass == null ? null : part(pair.mass, own);
      halves.rows.add(own);
      halves.engines.add(Engine.of(part(pair.matrix, own), mass, f, settings));
    }
    return halves;
  }

  private static SparseMatrix part(SparseMatrix matrix, int[] rows) {
    return SparseMatrix.ofRows(matrix.rows.principal(rows));
  }

  /** Joins what the solver returns for each engine and its part of v. */
  List<Solution> solve(Vec v, BiFunction<Engine, Vec, List<Solution>> solver) {
    List<Solution> sums = new ArrayList<>();
    for (int half = 0; half < 2; half++) {
      int[] own = rows.get(half);
      Vec part = Vec.zeros(own.length, v.isComplex());
      for (int p = 0; p < v.partCount(); p++) {
        double[] from = v.part(p);
        Arrays.setAll(part.part(p), k -> from[own[k]]);
      }
      List<Solution> solutions = solver.apply(engines.get(half), part);
      for (int i = 0; i < solutions.size(); i++) {
        Solution whole = spread(solutions.get(i), own, v.size());
        if (half == 0) {
          sums.add(whole);
        } else {
          sums.set(i, sums.get(i).plus(Complex.ONE, whole));
        }
      }
    }
    return sums;
  }

  private static Solution spread(Solution part, int[] rows, int size) {
    Vec y = Vec.zeros(size, part.y.isComplex());
    for (int p = 0; p < y.partCount(); p++) {
      for (int k = 0; k < rows.length; k++) {
        y.part(p)[rows[k]] = part.y.part(p)[k];
      }
    }
    return part.withVector(y, 1);
  }
}
