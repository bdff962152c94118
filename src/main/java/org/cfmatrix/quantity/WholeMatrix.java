package org.cfmatrix.quantity;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.dense.Pattern;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.route.dense.WholeFunction;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/**
 * The whole of f(A) for a small dense A. A {@link WholeFunction} gives the columns that it can, and
 * the others are products with unit vectors. The result gets the structure that is known of it.
 */
public final class WholeMatrix {
  /** Computes f(A) times each vector. */
  @FunctionalInterface
  public interface Products {
    Evaluation of(List<Vec> vectors, double tolerance);
  }

  /** Products are asked for this accuracy for each row. Their errors are far below that. */
  private static final double FINE_TOLERANCE = 500 * Scalars.EPSILON;

  /** The dense matrices that are held at the peak, each of up to four doubles for an entry. */
  private static final double MATRICES = 24;

  private WholeMatrix() {}

  /** Returns f(time inv(mass) a). */
  public static Evaluation of(
      DenseMatrix a,
      @Nullable DenseMatrix mass,
      ScalarFunction f,
      Complex time,
      Settings settings,
      Products products) {
    int size = a.size();
    // All these options ask for certain routes, or for another result.
    if (!settings.isAuto()
        || settings.fixesFraction()
        || settings.maxIterations > 0
        || settings.restart > 0
        || settings.ignoresNullSpace
        || settings.normalize) {
      Evaluation result = products.of(unitVectors(new Solution[size]), settings.tolerance);
      return settings.normalize ? result : withStructure(result, a, mass, f, time, settings);
    }
    Heap.require(MATRICES * 4 * Double.BYTES * size * size, "The dense matrices");
    try (Threads threads = new Threads(settings.threads)) {
      @Nullable Solution[] found = WholeFunction.columns(a, mass, f, time, settings, threads);
      boolean complete = true;
      for (Solution column : found) {
        complete &= column != null;
      }
      Evaluation result =
          complete
              ? new Evaluation(size, size, null, settings, new Work(threads, 0, (m, k, r) -> {}))
              : finely(products, unitVectors(found), settings);
      for (int j = 0; j < size; j++) {
        Solution column = found[j];
        if (column != null) {
          result.set(j, column, 0);
        }
      }
      return withStructure(result, a, mass, f, time, settings);
    } catch (OutOfMemoryError e) {
      throw Heap.exhausted();
    }
  }

  /** With zeros for the columns that are known. */
  private static List<Vec> unitVectors(@Nullable Solution[] known) {
    List<Vec> vectors = new ArrayList<>();
    for (int j = 0; j < known.length; j++) {
      vectors.add(Vec.zeros(known.length, false));
      vectors.get(j).re()[j] = known[j] == null ? 1 : 0;
    }
    return vectors;
  }

  /** The record is that for the caller's tolerance, even if the columns are better. */
  private static Evaluation finely(Products products, List<Vec> vectors, Settings settings) {
    Evaluation result = products.of(vectors, settings.tolerance);
    double fine = FINE_TOLERANCE * vectors.size();
    if (result.error() <= settings.tolerance
        && result.error() > fine
        && settings.absoluteTolerance == 0) {
      Evaluation finer = products.of(vectors, fine);
      if (finer.error() < result.error()) {
        System.arraycopy(finer.columns, 0, result.columns, 0, vectors.size());
      }
    }
    return result;
  }

  private static Evaluation withStructure(
      Evaluation result,
      DenseMatrix a,
      @Nullable DenseMatrix mass,
      ScalarFunction f,
      Complex time,
      Settings settings) {
    Vec[] columns = result.columns;
    if (mass == null && Pattern.isHermitian(a, 1)) {
      boolean sure = f.isReal() && time.getImaginary() == 0 && !settings.cutAbove;
      double noise = Math.max(result.error(), columns.length * Scalars.EPSILON);
      makeHermitian(
          columns, sure ? Double.POSITIVE_INFINITY : Math.min(4 * noise, settings.tolerance / 2));
    }
    boolean forward = time.getImaginary() == 0 && time.getReal() > 0;
    if (mass == null
        && forward
        && !settings.ignoresNullSpace
        && f.decayRate() > 0
        && f.isReal()
        && Pattern.isMetzler(a)) {
      for (Vec column : columns) {
        for (int i = 0; i < columns.length; i++) {
          column.re()[i] = column.re()[i] < 0 ? 0 : column.re()[i];
        }
      }
    }
    return result;
  }

  /**
   * Of two entries that mirror each other, the one in the shorter column has the smaller error.
   * Nothing is done if that would change a column by more than a share of its norm.
   */
  private static void makeHermitian(Vec[] columns, double share) {
    int size = columns.length;
    double[] norms = new double[size];
    boolean complex = false;
    for (int j = 0; j < size; j++) {
      norms[j] = columns[j].norm();
      complex |= columns[j].isComplex();
    }
    Vec[] mirrored = new Vec[size];
    for (int j = 0; j < size; j++) {
      Vec y = columns[j].copy().as(complex);
      for (int i = 0; i < size; i++) {
        if (norms[i] < norms[j] || (norms[i] == norms[j] && i <= j)) {
          y.re()[i] = columns[i].re()[j];
          if (complex) {
            y.part(1)[i] = i == j || !columns[i].isComplex() ? 0 : -columns[i].part(1)[j];
          }
        }
      }
      if (Double.isFinite(share)) {
        Vec change = y.copy();
        change.add(-1, 0, columns[j]);
        if (!(change.norm() <= share * norms[j])) {
          return;
        }
      }
      mirrored[j] = y;
    }
    System.arraycopy(mirrored, 0, columns, 0, size);
  }
}
