package org.cfmatrix.quantity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.engine.Engine;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.Region;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.sparse.Compressed;
import org.cfmatrix.sparse.Reachability;
import org.jspecify.annotations.Nullable;

/**
 * The rows on the paths from a vector to the wanted entries of its image. The other rows add
 * nothing to those entries, but may overflow, or be so large that the entries underflow beside
 * them.
 */
public final class Restriction {
  /** Solves for a column on the rows that matter. */
  @FunctionalInterface
  public interface Part {
    /** Returns null if that is no other problem than the whole, which may have overflowed. */
    @Nullable ScaledColumn solve(int column, boolean overflowed);
  }

  private final Call whole;
  private final int[] rows;

  private Restriction(Call whole, int[] rows) {
    this.whole = whole;
    this.rows = rows;
  }

  /** Null unless A is stored, and some of its rows but not all are kept. */
  public static @Nullable Restriction of(Call call, BitSet kept) {
    return call.analysis.pair == null
            || call.engine.projects()
            || kept.isEmpty()
            || kept.cardinality() == call.size()
        ? null
        : new Restriction(call, kept.stream().toArray());
  }

  /** Solves for so many columns with the whole of A, and where that fails, with a part. */
  public static ScaledColumn[] solve(
      Call call, int count, Supplier<ScaledColumn[]> whole, Part part) {
    ScaledColumn early = count == 1 && goesFirst(call) ? part.solve(0, false) : null;
    if (early != null) {
      return new ScaledColumn[] {early};
    }
    ScaledColumn[] columns;
    try {
      columns = whole.get();
    } catch (CFMatrixException e) {
      columns = new ScaledColumn[count];
      for (int j = 0; j < count; j++) {
        ScaledColumn other =
            e.kind() == CFMatrixException.Kind.OVERFLOW ? part.solve(j, true) : null;
        if (other == null) {
          throw e;
        }
        columns[j] = other;
      }
      return columns;
    }
    for (int j = 0; j < count && call.mayRetry(); j++) {
      double error = call.errorOf(columns[j]);
      ScaledColumn other = error > call.settings.tolerance ? part.solve(j, false) : null;
      columns[j] = other != null && call.errorOf(other) < error ? other : columns[j];
    }
    return columns;
  }

  /** The entries of v on which these rows of f(A)v, or of its transpose, may depend. */
  public static BitSet sources(Call call, BitSet rows) {
    MatrixPair pair = call.analysis.pair;
    if (pair == null) {
      BitSet all = new BitSet();
      all.set(0, call.size());
      return all;
    }
    List<Compressed> matrices = new ArrayList<>();
    matrices.add(pair.matrix.rows);
    if (pair.mass != null) {
      matrices.add(pair.mass.rows);
    }
    if (call.transposition.isTransposed()) {
      matrices.replaceAll(Compressed::transpose);
    }
    return Reachability.sources(rows, matrices);
  }

  /** The rows that depend on the support, and on which the wanted rows depend. */
  public static BitSet between(Call call, BitSet support, BitSet wanted) {
    BitSet rows = sources(call, wanted);
    rows.and(sources(call.adjoint(), support));
    return rows;
  }

  /** Whether the bounds on A allow f a growth with which the whole would take long to fail. */
  private static boolean goesFirst(Call call) {
    Box box = call.analysis.operator().enclosure();
    Formula formula = call.f.formula();
    if (formula == null || !formula.isSumOf(Formula.Kind.PHI) || !Double.isFinite(box.radius())) {
      return false;
    }
    Region corners =
        new Region(
            Arrays.asList(
                Complex.ofCartesian(box.left, box.bottom), Complex.ofCartesian(box.right, box.top)),
            false);
    return call.function().logScale(corners) > Math.log(Double.MAX_VALUE);
  }

  public Call call() {
    SparseMatrix mass = whole.analysis.givenMass();
    SparseMatrix a = Objects.requireNonNull(whole.analysis.given().stored);
    return whole.on(
        Engine.of(apply(a), mass == null ? null : apply(mass), whole.f, whole.settings));
  }

  public SparseMatrix apply(SparseMatrix matrix) {
    return SparseMatrix.ofRows(matrix.rows.principal(rows));
  }

  public Vec apply(Vec v) {
    return entries(v, rows);
  }

  private static Vec entries(Vec v, int[] rows) {
    Vec part = Vec.zeros(rows.length, v.isComplex());
    for (int p = 0; p < v.partCount(); p++) {
      double[] source = v.part(p);
      Arrays.setAll(part.part(p), i -> source[rows[i]]);
    }
    return part;
  }

  /** Some entries of a solution, with their own errors if those are known. */
  public static Solution entries(Solution whole, int[] rows) {
    Solution part = whole.withVector(entries(whole.y, rows), 1);
    double[] errors = whole.entryErrors();
    return errors == null
        ? part
        : part.withEntryErrors(entries(Vec.wrap(errors, null), rows).re(), whole.obstacle);
  }

  /** The column with exact zeros in the other rows. */
  public ScaledColumn extend(ScaledColumn column) {
    Solution part = column.solution;
    Vec y = Vec.wrap(extend(part.y.re()), part.y.isComplex() ? extend(part.y.part(1)) : null);
    Solution all = part.withVector(y, 1);
    double[] errors = part.entryErrors();
    return new ScaledColumn(
        errors == null ? all : all.withEntryErrors(extend(errors), part.obstacle), column.exponent);
  }

  private double[] extend(double[] part) {
    double[] all = new double[whole.size()];
    for (int i = 0; i < rows.length; i++) {
      all[rows[i]] = part[i];
    }
    return all;
  }
}
