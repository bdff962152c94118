package org.cfmatrix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.quantity.Evaluation;
import org.cfmatrix.quantity.evolution.Evolution;
import org.cfmatrix.runtime.Checks;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Scalars;

/**
 * The coefficients c_1(t) to c_m(t) of a driven system, for {@link #evolve}. They are asked for on
 * the caller's thread, in any order, and only between the first time and the last. Immutable.
 *
 * <pre>{@code
 * Drive pulse = Drive.of(t -> new double[] {1, Math.exp(-t * t)});
 * Result y = pulse.evolve(Arrays.asList(a1, a2), y0, new double[] {-5, 0, 5}, Options.defaults());
 * }</pre>
 */
public final class Drive {
  private static final double DEFAULT_TOLERANCE = 1e-8;

  private final Function<double[], Complex[][]> values;
  private final double[] jumps;
  private final double resolution;

  private Drive(Function<double[], Complex[][]> values, double[] jumps, double resolution) {
    this.values = values;
    this.jumps = jumps;
    this.resolution = resolution;
  }

  /** Returns the drive with these real coefficients at each time. */
  public static Drive of(DoubleFunction<double[]> c) {
    Checks.present(c, "c");
    return ofComplex(
        t ->
            Arrays.stream(Checks.present(c.apply(t), "c(t)"))
                .mapToObj(Scalars::real)
                .toArray(Complex[]::new));
  }

  /** Like {@link #of}, for complex coefficients. */
  public static Drive ofComplex(DoubleFunction<Complex[]> c) {
    Checks.present(c, "c");
    return vectorized(times -> Arrays.stream(times).mapToObj(c).toArray(Complex[][]::new));
  }

  /** Like {@link #ofComplex}, for a function that takes many times and returns a row for each. */
  public static Drive vectorized(Function<double[], Complex[][]> c) {
    return new Drive(Checks.present(c, "c"), new double[0], 0);
  }

  /** Names times at which the coefficients may jump. That spares the search for them. */
  public Drive withJumps(double... times) {
    return new Drive(values, finite(times, "Jumps"), resolution);
  }

  /**
   * Sets the length of the shortest pulse that has to be found. By default that is 1e-4 of the
   * whole time, or a quarter of the time between two results if that is less.
   */
  public Drive withResolution(double length) {
    if (!(length > 0)) {
      throw CFMatrixException.invalidInput(
          "Resolution is " + length + ". Use a positive length of time.");
    }
    return new Drive(values, jumps, length);
  }

  /**
   * Solves y' = (c_1(t) A_1 + ... + c_m(t) A_m) y from y(times[0]) = y0, with M y' on the left if
   * the options have a mass matrix. The times ascend or descend, and column j + i * y0.count() of
   * the result belongs to column j of y0 and to times[i]. The tolerance is about those columns, not
   * about one step, and is 1e-8 unless the options set one.
   */
  public Result evolve(
      List<? extends SquareMatrix> matrices, Columns y0, double[] times, Options options) {
    List<SparseMatrix> stored = stored(matrices);
    int size = stored.get(0).size();
    List<Vec> starts = Checks.present(y0, "y0").vectorsFor(size);
    double[] own = monotone(finite(times, "times"));
    if (own.length == 1) {
      throw CFMatrixException.invalidInput(
          "times holds only "
              + own[0]
              + ", which is the time of y0. Put the start first, as in [0, "
              + own[0]
              + "].");
    }
    Settings settings = Checks.present(options, "options").settings().copy();
    settings.tolerance = settings.toleranceIsGiven ? settings.tolerance : DEFAULT_TOLERANCE;
    if (settings.entrywise || settings.ignoresNullSpace) {
      throw CFMatrixException.invalidInput(
          "A driven system takes neither Entrywise nor NullSpace. Leave them out. For small entries, lower Tolerance,"
              + " or scale the unknowns so that those of interest are of one size.");
    }
    SparseMatrix mass = options.massFor(size);
    try (Threads threads = new Threads(settings.threads)) {
      Work work =
          new Work(threads, settings.maxIterations, PreparedFunction.observer(options.progress()));
      Evaluation result =
          new Evaluation(size, (double) starts.size() * own.length, null, settings, work);
      if (size == 0) {
        IntStream.range(0, result.columns.length)
            .forEach(k -> result.set(k, Solution.zero(starts.get(0)), 0));
      } else if (result.columns.length > 0) {
        new Evolution(stored, mass, own, settings, work)
            .fill(result, starts, t -> checked(t, stored.size()), jumps, resolution);
      }
      return new Result(size, result);
    } catch (OutOfMemoryError e) {
      throw Heap.exhausted();
    }
  }

  private static List<SparseMatrix> stored(List<? extends SquareMatrix> matrices) {
    Checks.within(
        Checks.present(matrices, "A").size(), 1, Integer.MAX_VALUE, "The number of matrices");
    List<SparseMatrix> stored = new ArrayList<>();
    for (SquareMatrix a : matrices) {
      SparseMatrix entries = Checks.present(a, "A matrix").stored();
      if (entries == null || a.size() != matrices.get(0).size()) {
        throw CFMatrixException.invalidInput(
            "Matrix " + (stored.size() + 1) + " is a " + a + ". Pass stored matrices of one size.");
      }
      stored.add(entries);
    }
    return stored;
  }

  private static double[] finite(double[] times, String name) {
    Arrays.stream(Checks.present(times, name))
        .forEach(t -> Checks.finite(Scalars.real(t), "An entry of " + name));
    return times.clone();
  }

  private static double[] monotone(double[] times) {
    double span = times.length == 0 ? 0 : times[times.length - 1] - times[0];
    if (Double.isInfinite(span)
        || IntStream.range(1, times.length)
            .anyMatch(
                i ->
                    times[i] != times[i - 1]
                        && Math.signum(times[i] - times[i - 1]) != Math.signum(span))) {
      throw CFMatrixException.invalidInput(
          "times must ascend or descend from the time of y0. Sort them.");
    }
    return times;
  }

  /** The real and the imaginary part of each coefficient in turn, for each time. */
  private List<double[]> checked(double[] times, int count) {
    Complex[][] rows = values.apply(times.clone());
    Checks.within(
        Checks.present(rows, "c(t)").length,
        times.length,
        times.length,
        "The number of rows from c");
    List<double[]> parts = new ArrayList<>();
    for (int i = 0; i < times.length; i++) {
      Complex[] c = Checks.present(rows[i], "c(t)");
      if (c.length != count || !Arrays.stream(c).allMatch(z -> z != null && z.isFinite())) {
        throw CFMatrixException.invalidInput(
            "c("
                + times[i]
                + ") is "
                + Arrays.toString(c)
                + ". It must be "
                + count
                + " finite numbers, one for each matrix.");
      }
      parts.add(
          IntStream.range(0, 2 * count)
              .mapToDouble(k -> k % 2 == 0 ? c[k / 2].getReal() : c[k / 2].getImaginary())
              .toArray());
    }
    return parts;
  }
}
