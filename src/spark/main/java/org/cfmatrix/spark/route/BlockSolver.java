package org.cfmatrix.spark.route;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.api.java.JavaRDD;
import org.cfmatrix.CFMatrixFunction;
import org.cfmatrix.Columns;
import org.cfmatrix.Method;
import org.cfmatrix.Options;
import org.cfmatrix.SquareMatrix;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.fraction.ChangedVariable;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.spark.matrix.BlockMatrix;
import org.cfmatrix.spark.matrix.Partitioned;
import org.cfmatrix.spark.matrix.Storage;
import org.cfmatrix.spark.matrix.Survey;
import org.cfmatrix.spark.recurrence.BlockVector;

/** Picks the recurrence for each time, for a matrix in several blocks. */
public final class BlockSolver {
  private final BlockMatrix matrix;
  private final Call call;
  private final Work work;
  private final BlockVector v;

  /** The recurrences run on v over 2 to this power. */
  private final int exponent;

  private final double tolerance;

  private BlockSolver(BlockMatrix matrix, Call call, Work work) {
    this.matrix = matrix;
    this.call = call;
    this.work = work;
    tolerance = Math.max(call.tolerance, 4 * Scalars.EPSILON);
    exponent = Scalars.scalingExponent(matrix.survey.largestOfVector());
    v = BlockVector.start(matrix, exponent);
  }

  public static Answer solve(Partitioned parts, Call call, Storage storage) {
    Survey survey = parts.survey();
    if (!survey.isHermitian() && !call.isExp()) {
      throw CFMatrixException.invalidInput(
          String.format(
              Locale.ROOT,
              "fn is %s, but A is not Hermitian: its skew part has %.2g of its norm. Across executors"
                  + " only exp takes such a matrix. Give both triangles of a Hermitian A, or, if A fits"
                  + " one executor, set Partitions to 1.",
              call.function,
              survey.skew()));
    }
    JavaRDD<long[]> labels = parts.saveLabels(storage);
    BlockMatrix matrix = new BlockMatrix(parts, survey, storage);
    try (Threads threads = new Threads(1)) {
      Work work =
          new Work(
              threads,
              call.maxIterations,
              (name, steps, error) -> call.progress.progress(Method.KRYLOV, steps, error));
      List<Approximation> columns = new BlockSolver(matrix, call, work).solve();
      return new Answer(labels, columns, Report.of(columns, call.tolerance, work), matrix.depth);
    }
  }

  private List<Approximation> solve() {
    Map<Complex, Approximation> found = new HashMap<>();
    List<Complex> hermitian = new ArrayList<>();
    List<Complex> stepped = new ArrayList<>();
    for (Complex time : new LinkedHashSet<>(call.times)) {
      if (v.norm == 0 || Scalars.isZero(time)) {
        found.put(time, multipleOfV(v.norm == 0 ? Complex.ZERO : valueAtZero()));
      } else {
        (needsTimeSteps(time) ? stepped : hermitian).add(time);
      }
    }
    solveHermitian(hermitian, found);
    for (List<Complex> ray : byDirection(stepped)) {
      work.startVector();
      double[] lengths = ray.stream().mapToDouble(time -> scaled(time).abs()).toArray();
      List<Approximation> results =
          new FaberSteps(matrix, direction(ray.get(0)), lengths, tolerance, work).solve(v);
      for (int i = 0; i < ray.size(); i++) {
        found.put(ray.get(i), results.get(i));
      }
    }
    found.replaceAll((time, y) -> y.timesPowerOfTwo(exponent).inRange());
    return call.times.stream().map(found::get).collect(Collectors.toList());
  }

  /** The time for the matrix that the blocks hold. */
  private Complex scaled(Complex time) {
    int twos = matrix.survey.exponent();
    Complex scaled =
        Complex.ofCartesian(
            Math.scalb(time.getReal(), twos), Math.scalb(time.getImaginary(), twos));
    if (!scaled.isFinite()) {
      throw new CFMatrixException(
          CFMatrixException.Kind.OVERFLOW,
          "t A exceeds 1.8e308, the largest double. Scale t or A.");
    }
    return scaled;
  }

  /** Each radian takes a term of a series, or a step of the Lanczos process. */
  private boolean needsTimeSteps(Complex time) {
    Box interval = matrix.survey.enclosure();
    double radians = Math.abs(scaled(time).getImaginary()) * (interval.right - interval.left) / 2;
    return !matrix.survey.isHermitian() || (call.isExp() && radians > 0.9 * Thresholds.MOST_TERMS);
  }

  private static Complex direction(Complex time) {
    return time.divide(time.abs()).add(Complex.ZERO);
  }

  /** The times on each ray from 0, outwards. */
  private static Collection<List<Complex>> byDirection(List<Complex> times) {
    return times.stream()
        .sorted(Comparator.comparingDouble(Complex::abs))
        .collect(
            Collectors.groupingBy(BlockSolver::direction, LinkedHashMap::new, Collectors.toList()))
        .values();
  }

  private void solveHermitian(List<Complex> times, Map<Complex, Approximation> found) {
    ChebyshevSums series = new ChebyshevSums(matrix, tolerance, work);
    List<Complex> open = new ArrayList<>(times);
    List<Complex> suited =
        times.stream().filter(time -> series.suits(functionAt(time))).collect(Collectors.toList());
    if (!suited.isEmpty()) {
      List<Approximation> sums = series.solve(v, functionsAt(suited));
      for (int i = 0; i < suited.size(); i++) {
        Approximation sum = sums.get(i);
        found.put(suited.get(i), sum);
        if (sum.obstacle != Obstacle.SERIES_BOUND
            || sum.timesPowerOfTwo(exponent).relativeError() <= tolerance) {
          open.remove(suited.get(i));
        }
      }
    }
    if (!open.isEmpty()) {
      List<List<ScalarFunction>> groups = new ArrayList<>();
      Call.sharingSingularities(call.scalar(), open)
          .forEach(group -> groups.add(functionsAt(group)));
      List<Approximation> results = new TwoPassLanczos(matrix, tolerance, work).solve(v, groups);
      for (int i = 0; i < open.size(); i++) {
        found.merge(open.get(i), results.get(i), Approximation::better);
      }
    }
  }

  private ScalarFunction functionAt(Complex time) {
    return ChangedVariable.scaled(call.scalar(), scaled(time));
  }

  private List<ScalarFunction> functionsAt(List<Complex> times) {
    return times.stream().map(this::functionAt).collect(Collectors.toList());
  }

  /** The local library knows where f(0) is defined. */
  private Complex valueAtZero() {
    SquareMatrix zero = SquareMatrix.adoptColumns(1, new int[2], new int[0], new double[0], null);
    Columns y =
        CFMatrixFunction.solve(
                zero, Columns.of(new double[] {1}), call.function, Options.defaults())
            .value();
    return Complex.ofCartesian(y.real(0)[0], y.imaginary(0)[0]);
  }

  private Approximation multipleOfV(Complex factor) {
    BlockVector y = v.times(factor).saved(matrix.storage);
    return new Approximation(y, 0, Scalars.EPSILON * y.norm, Obstacle.ROUNDING, Solution.SCALAR);
  }
}
