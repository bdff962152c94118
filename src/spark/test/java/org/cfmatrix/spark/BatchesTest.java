package org.cfmatrix.spark;

import static org.cfmatrix.spark.BatchSamples.assertMultiple;
import static org.cfmatrix.spark.BatchSamples.assertSameBits;
import static org.cfmatrix.spark.BatchSamples.circulant;
import static org.cfmatrix.spark.BatchSamples.eigenvalue;
import static org.cfmatrix.spark.BatchSamples.random;
import static org.cfmatrix.spark.BatchSamples.ring;
import static org.cfmatrix.spark.BatchSamples.varied;
import static org.cfmatrix.spark.BatchSamples.wave;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.HashPartitioner;
import org.apache.spark.SparkException;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function0;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.TaskCompletionListener;
import org.cfmatrix.CFMatrixFunction;
import org.cfmatrix.Columns;
import org.cfmatrix.LinearOperator;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.Method;
import org.cfmatrix.Options;
import org.cfmatrix.Result;
import org.cfmatrix.SquareMatrix;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.error.CFMatrixException.Kind;
import org.cfmatrix.spark.testing.Sessions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Batches on two threads of this process, whose tasks therefore see its static fields. */
class BatchesTest {
  private static final int SIZE = 300;
  private static final SquareMatrix A = ring(SIZE, -1, 3, -0.5);
  private static final Columns V = Columns.of(random(SIZE, 1));
  private static final Function0<MatrixFunction> EXP = () -> MatrixFunction.named("exp");
  private static final Function0<MatrixFunction> SQRT = () -> MatrixFunction.named("sqrt");
  private static final Function0<Options> DEFAULTS = Options::defaults;

  private static final AtomicInteger CALLS = new AtomicInteger();
  private static final CountDownLatch STARTED = new CountDownLatch(1);
  private static final CountDownLatch ENDED = new CountDownLatch(1);
  private static volatile WeakReference<Object> prepared;

  private static SparkSession session;
  private static JavaSparkContext spark;

  @BeforeAll
  static void start() {
    session = Sessions.threads();
    spark = JavaSparkContext.fromSparkContext(session.sparkContext());
  }

  @AfterAll
  static void stop() {
    session.close();
  }

  @SafeVarargs
  private static <P> JavaPairRDD<Integer, P> items(P... values) {
    return BatchSamples.items(spark, Arrays.asList(values), 2);
  }

  private static Arguments problem(
      String route,
      Supplier<SquareMatrix> a,
      Function0<MatrixFunction> fn,
      Function0<Options> options) {
    return arguments(route, a, fn, options);
  }

  private static Function0<Options> method(Method method) {
    return () -> Options.defaults().withMethod(method);
  }

  /** Each is named by the route of its first vector. Most routes keep something between vectors. */
  static Stream<Arguments> problems() {
    Function0<MatrixFunction> handle = () -> MatrixFunction.elementwise(z -> z.add(1).log());
    Function0<Options> mass = () -> Options.defaults().withMass(ring(500, 1, 4, 1));
    Supplier<SquareMatrix> complex =
        () -> SquareMatrix.of(circulant(500, -1, 3, -1), circulant(500, 1, 0, -1));
    return Stream.of(
        problem("chebyshev", () -> ring(500, 9, -18, 9), EXP, DEFAULTS),
        problem("chebyshev", complex, EXP, () -> Options.defaults().withNormalize(true)),
        problem("faber", () -> ring(500, 9, -12, 3), EXP, DEFAULTS),
        problem("shift-invert", () -> ring(2000, 1e7, -2e7, 1e7), EXP, DEFAULTS),
        problem("shift-invert", () -> ring(2000, 1e7 + 500, -2e7, 1e7 - 500), EXP, DEFAULTS),
        problem("elimination", () -> ring(2000, -1, 2 + 1e-6, -1), SQRT, DEFAULTS),
        problem("elimination", () -> ring(500, -1.1, 2.01, -0.9), SQRT, method(Method.DIRECT)),
        problem("multigrid", () -> ring(1000, -1, 2.001, -1), SQRT, method(Method.MULTIGRID)),
        problem(
            "gmres", () -> ring(200, -1, 3, -0.5), SQRT, () -> Options.defaults().withDegree(12)),
        problem("dense", () -> ring(8, -1, 3, -0.5), SQRT, DEFAULTS),
        problem("lanczos", () -> ring(500, -1, 3, -1), handle, DEFAULTS),
        problem("lanczos", () -> ring(500, -1, 3, -1), SQRT, mass));
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource("problems")
  void vectorsGetTheBitsOfLocalCallsInAnyOrderAndPartitions(
      String route, Supplier<SquareMatrix> a, Function0<MatrixFunction> fn, Function0<Options> o)
      throws Exception {
    int size = a.get().size();
    List<Integer> forwards = Arrays.asList(0, 1, 2, 3);
    List<Integer> backwards = Arrays.asList(3, 2, 1, 0);
    Function<Integer, Columns> v = index -> varied(size, index);
    List<BatchResult> inTurn =
        Batches.overVectors(BatchSamples.items(spark, backwards, 1), a.get(), v, fn, o)
            .values()
            .collect();
    List<BatchResult> atOnce =
        Batches.overVectors(BatchSamples.items(spark, forwards, 4), a.get(), v, fn, o)
            .values()
            .collect();
    for (int i : forwards) {
      Result local = CFMatrixFunction.solve(a.get(), v.call(i), fn.call(), o.call());
      assertSameBits(local, inTurn.get(3 - i));
      assertSameBits(local, atOnce.get(i));
    }
    assertEquals(route, atOnce.get(0).route());
  }

  @Test
  void eigenvectorsAreScaledByTheFunctionOfTheirEigenvalues() {
    Map<Integer, BatchResult> results =
        Batches.overVectors(items(0, 1, 2, 3), A, k -> wave(SIZE, 20 * k), SQRT, DEFAULTS)
            .collectAsMap();
    for (int k = 0; k < 4; k++) {
      Complex root = eigenvalue(SIZE, 20 * k, -1, 3, -0.5).sqrt();
      assertMultiple(root, wave(SIZE, 20 * k), results.get(k));
    }
  }

  @Test
  void anItemMayHaveSeveralColumns() throws Exception {
    double[][] block = {random(SIZE, 1), random(SIZE, 2), random(SIZE, 3)};
    JavaPairRDD<Integer, double[][]> one =
        BatchSamples.items(spark, Collections.singletonList(block), 1);
    assertSameBits(
        CFMatrixFunction.solve(A, Columns.of(block), EXP.call(), Options.defaults()),
        Batches.overVectors(one, A, Columns::of, EXP, DEFAULTS).first()._2());
  }

  @Test
  void aFamilyOfMatricesAgreesWithLocalCallsAndTheClosedForm() throws Exception {
    Columns v = wave(SIZE, 7);
    Function<Integer, SquareMatrix> family = k -> ring(SIZE, -1, 3, -0.25 * k);
    Map<Integer, BatchResult> results =
        Batches.overMatrices(items(0, 1, 2, 3, 4), family, v, SQRT, DEFAULTS).collectAsMap();
    for (int k = 0; k < 5; k++) {
      Result local = CFMatrixFunction.solve(family.call(k), v, SQRT.call(), Options.defaults());
      assertSameBits(local, results.get(k));
      assertMultiple(eigenvalue(SIZE, 7, -1, 3, -0.25 * k).sqrt(), v, results.get(k));
    }
  }

  @Test
  void aSweepOfTimesAgreesWithLocalCallsAndTheClosedForm() throws Exception {
    Columns v = wave(SIZE, 7);
    Function<Integer, MatrixFunction> fn = k -> MatrixFunction.exp(Complex.ofCartesian(-1, k));
    Map<Integer, BatchResult> results =
        Batches.overFunctions(items(0, 1, 2, 3), A, v, fn, DEFAULTS).collectAsMap();
    for (int k = 0; k < 4; k++) {
      assertSameBits(CFMatrixFunction.solve(A, v, fn.call(k), Options.defaults()), results.get(k));
      Complex z = eigenvalue(SIZE, 7, -1, 3, -0.5).multiply(Complex.ofCartesian(-1, k));
      assertMultiple(z.exp(), v, results.get(k));
    }
  }

  /** Moves each entry one place down, cyclically. */
  private static SquareMatrix rotation() {
    return SquareMatrix.of(
        new LinearOperator() {
          @Override
          public int size() {
            return SIZE;
          }

          @Override
          public void multiply(double[] x, double[] xImaginary, double[] y, double[] yImaginary) {
            y[0] = x[SIZE - 1];
            System.arraycopy(x, 0, y, 1, SIZE - 1);
          }
        });
  }

  @Test
  void aMatrixFreeOperatorIsMadeOnceOnTheExecutor() throws Exception {
    CALLS.set(0);
    Function0<SquareMatrix> a =
        () -> {
          CALLS.incrementAndGet();
          return rotation();
        };
    Map<Integer, BatchResult> results =
        Batches.overVectors(items(0, 1, 2, 3), a, k -> wave(SIZE, k), EXP, DEFAULTS).collectAsMap();
    assertEquals(1, CALLS.get());
    for (int k = 0; k < 4; k++) {
      Columns v = wave(SIZE, k);
      assertSameBits(
          CFMatrixFunction.solve(rotation(), v, EXP.call(), Options.defaults()), results.get(k));
      assertMultiple(eigenvalue(SIZE, k, 1, 0, 0).exp(), v, results.get(k));
    }
  }

  @Test
  void aSweepTakesAMatrixFreeOperator() {
    Columns v = wave(SIZE, 3);
    Function<Double, MatrixFunction> fn = t -> MatrixFunction.exp(Complex.ofCartesian(t, 0));
    BatchResult result =
        Batches.overFunctions(items(2.0), BatchesTest::rotation, v, fn, DEFAULTS).first()._2();
    assertMultiple(eigenvalue(SIZE, 3, 2, 0, 0).exp(), v, result);
  }

  @Test
  void theResultsKeepThePartitioner() {
    JavaPairRDD<Integer, Integer> items = items(0, 1, 2).partitionBy(new HashPartitioner(3));
    assertEquals(
        items.partitioner(),
        Batches.overVectors(items, A, k -> wave(SIZE, k), EXP, DEFAULTS).partitioner());
  }

  @Test
  void anEmptyBatchHasNoResults() {
    assertEquals(
        0,
        Batches.overVectors(BatchesTest.<double[]>items(), A, Columns::of, EXP, DEFAULTS).count());
  }

  private static void assertFailed(Kind kind, String start, BatchResult result) {
    assertEquals(Optional.of(kind), result.failure(), result.toString());
    assertTrue(result.message().startsWith(start), result.message());
    assertFalse(result.converged());
    CFMatrixException thrown = assertThrows(CFMatrixException.class, result::value);
    assertEquals(kind, thrown.kind());
    assertEquals(result.message(), thrown.getMessage());
  }

  @Test
  void badVectorsFailAlone() throws Exception {
    double[] nan = random(SIZE, 2);
    nan[4] = Double.NaN;
    double[] huge = new double[SIZE];
    Arrays.fill(huge, 1e308);
    JavaPairRDD<Integer, double[]> items = items(nan, new double[7], null, huge, V.real(0));
    Map<Integer, BatchResult> results =
        Batches.overVectors(items.coalesce(1), A, Columns::of, EXP, DEFAULTS).collectAsMap();
    assertFailed(Kind.INVALID_INPUT, "v(5) is NaN.", results.get(0));
    assertFailed(Kind.INVALID_INPUT, "v has 7 rows, but A is 300x300.", results.get(1));
    assertFailed(Kind.INVALID_INPUT, "The item's value is null", results.get(2));
    assertFailed(Kind.OVERFLOW, "", results.get(3));
    assertSameBits(CFMatrixFunction.solve(A, V, EXP.call(), Options.defaults()), results.get(4));
  }

  private static SquareMatrix faulty(String fault) throws IOException {
    switch (fault) {
      case "throws":
        throw new IOException("no such mesh");
      case "recurses":
        return faulty(fault);
      case "null":
        return null;
      case "small":
        return ring(5, -1, 3, -1);
      case "negative":
        return ring(SIZE, 1, -3, 1);
      case "huge":
        return ring(new double[Integer.MAX_VALUE - 8].length, -1, 3, -1);
      default:
        return A;
    }
  }

  @Test
  void badMatricesFailAlone() throws Exception {
    JavaPairRDD<Integer, String> items =
        items("throws", "recurses", "null", "small", "negative", "huge", "sound").coalesce(1);
    Map<Integer, BatchResult> results =
        Batches.overMatrices(items, BatchesTest::faulty, V, SQRT, DEFAULTS).collectAsMap();
    assertFailed(Kind.INVALID_INPUT, "A threw java.io.IOException: no such mesh", results.get(0));
    assertFailed(Kind.INVALID_INPUT, "A threw java.lang.StackOverflowError", results.get(1));
    assertFailed(Kind.INVALID_INPUT, "A returned null.", results.get(2));
    assertFailed(Kind.INVALID_INPUT, "v has 300 rows, but A is 5x5.", results.get(3));
    assertFailed(Kind.DOMAIN, "", results.get(4));
    assertFailed(Kind.OUT_OF_MEMORY, "The computation needs more", results.get(5));
    assertTrue(results.get(5).message().endsWith("free. Raise spark.executor.memory."));
    assertSameBits(CFMatrixFunction.solve(A, V, SQRT.call(), Options.defaults()), results.get(6));
  }

  @Test
  void badFunctionsFailAlone() {
    Function<String, MatrixFunction> fn =
        name ->
            name.isEmpty()
                ? MatrixFunction.elementwise(z -> z.multiply(Integer.parseInt(name)))
                : MatrixFunction.named(name);
    Map<Integer, BatchResult> results =
        Batches.overFunctions(items("", "expp", "exp"), A, V, fn, DEFAULTS).collectAsMap();
    assertFailed(
        Kind.INVALID_INPUT,
        "The computation threw java.lang.NumberFormatException",
        results.get(0));
    assertFailed(Kind.INVALID_INPUT, "fn 'expp' is not known.", results.get(1));
    assertTrue(results.get(2).converged());
  }

  @Test
  void aMissedToleranceKeepsItsValue() throws Exception {
    Function0<Options> few =
        () -> Options.defaults().withMaxIterations(3).withMethod(Method.KRYLOV);
    BatchResult result = Batches.overVectors(items(0), A, k -> V, SQRT, few).first()._2();
    assertFalse(result.converged());
    assertEquals(Optional.empty(), result.failure());
    assertSameBits(CFMatrixFunction.solve(A, V, SQRT.call(), few.call()), result);
  }

  @Test
  void anItemThatFindsTheHeapFullIsTriedAgain() {
    CALLS.set(0);
    Function<Integer, SquareMatrix> a = k -> faulty(CALLS.getAndIncrement() == 0 ? "huge" : "");
    assertTrue(Batches.overMatrices(items(0), a, V, EXP, DEFAULTS).first()._2().converged());
  }

  static Stream<Function<Integer, Columns>> interrupts() {
    return Stream.of(
        k -> {
          Thread.currentThread().interrupt();
          return V;
        },
        k -> {
          throw new InterruptedException();
        },
        k -> {
          Thread.currentThread().interrupt();
          throw new IOException("The channel was closed.");
        });
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("interrupts")
  void anInterruptFailsTheTaskAndNotTheItem(Function<Integer, Columns> v) {
    JavaPairRDD<Integer, BatchResult> results = Batches.overVectors(items(0), A, v, EXP, DEFAULTS);
    SparkException failure = assertThrows(SparkException.class, results::collect);
    assertEquals(Kind.INTERRUPTED, ((CFMatrixException) failure.getCause()).kind());
  }

  private static void waitUntilKilled() {
    TaskContext task = TaskContext.get();
    task.addTaskCompletionListener((TaskCompletionListener) ended -> ENDED.countDown());
    STARTED.countDown();
    while (!task.isInterrupted()) {
      Thread.yield();
    }
  }

  @Test
  void cancellingTheJobStopsAnItemAtItsNextCheck() throws Exception {
    CALLS.set(0);
    Function0<Options> waiting =
        () ->
            Options.defaults()
                .withMethod(Method.GMRES)
                .withProgress(
                    (method, iterations, residual) -> {
                      CALLS.incrementAndGet();
                      waitUntilKilled();
                    });
    JavaFutureAction<Void> job =
        Batches.overVectors(items(0), A, k -> V, SQRT, waiting)
            .foreachAsync(result -> CALLS.addAndGet(1000));
    assertTrue(STARTED.await(2, TimeUnit.MINUTES));
    job.cancel(false);
    assertTrue(ENDED.await(2, TimeUnit.MINUTES));
    assertEquals(1, CALLS.get());
  }

  private static void assertRefused(String start, Executable call) {
    CFMatrixException failure = assertThrows(CFMatrixException.class, call);
    assertEquals(Kind.INVALID_INPUT, failure.kind());
    assertTrue(failure.getMessage().startsWith(start), failure.getMessage());
  }

  @Test
  void nullArgumentsAreRefusedOnTheDriver() {
    JavaPairRDD<Integer, double[]> items = items(V.real(0));
    Function<double[], Columns> v = Columns::of;
    SquareMatrix none = null;
    assertRefused("items is null", () -> Batches.overVectors(null, A, v, EXP, DEFAULTS));
    assertRefused("A is null", () -> Batches.overVectors(items, none, v, EXP, DEFAULTS));
    assertRefused("v is null", () -> Batches.overVectors(items, A, null, EXP, DEFAULTS));
    assertRefused("fn is null", () -> Batches.overVectors(items, A, v, null, DEFAULTS));
    assertRefused("options is null", () -> Batches.overVectors(items, A, v, EXP, null));
    assertRefused("fn returned null", () -> Batches.overVectors(items, A, v, () -> null, DEFAULTS));
    assertRefused("A is null", () -> Batches.overMatrices(items, null, V, EXP, DEFAULTS));
    assertRefused("v is null", () -> Batches.overMatrices(items, k -> A, null, EXP, DEFAULTS));
    assertRefused("fn is null", () -> Batches.overFunctions(items, A, V, null, DEFAULTS));
  }

  @Test
  void faultsCommonToAllItemsAreRefusedOnTheDriver() {
    JavaPairRDD<Integer, Double> items = items(0.5);
    Function<Double, Columns> v = k -> V;
    Function<Double, MatrixFunction> power = MatrixFunction::power;
    Function0<MatrixFunction> unknown = () -> MatrixFunction.named("expp");
    Function0<Options> loose = () -> Options.defaults().withTolerance(2);
    Function0<Options> singular = () -> Options.defaults().withMass(ring(SIZE, 0, 0, 0));
    Function0<Options> multigrid = method(Method.MULTIGRID);
    assertRefused("fn 'expp' is not", () -> Batches.overVectors(items, A, v, unknown, DEFAULTS));
    assertRefused("Tolerance is 2", () -> Batches.overMatrices(items, k -> A, V, EXP, loose));
    assertRefused("Mass is singular", () -> Batches.overVectors(items, A, v, EXP, singular));
    assertRefused("Method 'multigrid'", () -> Batches.overFunctions(items, A, V, power, multigrid));
    assertRefused(
        "v has 9 rows", () -> Batches.overFunctions(items, A, wave(9, 1), power, DEFAULTS));
    assertRefused(
        "A is matrix-free", () -> Batches.overVectors(items, rotation(), v, EXP, DEFAULTS));
  }

  @Test
  void aLambdaThatCannotBeSentIsRefusedOnTheDriver() {
    Options captured = Options.defaults();
    assertRefused(
        "options cannot be sent to the executors, since it holds a org.cfmatrix.Options,",
        () -> Batches.overVectors(items(0), A, k -> V, EXP, () -> captured));
  }

  @Test
  void aMatrixThatTheExecutorCannotMakeFailsTheJob() {
    JavaPairRDD<Integer, BatchResult> results =
        Batches.overVectors(items(0), () -> faulty("throws"), k -> V, EXP, DEFAULTS);
    SparkException failure = assertThrows(SparkException.class, results::collect);
    assertTrue(failure.getMessage().contains("A threw java.io.IOException: no such mesh"));
  }

  /** A method of its own, so that no local variable keeps the RDD. */
  private static void runAndForget() {
    Function0<SquareMatrix> a =
        () -> {
          double[] entries = {2};
          prepared = new WeakReference<>(entries);
          return SquareMatrix.adoptColumns(1, new int[] {0, 1}, new int[] {0}, entries, null);
        };
    JavaPairRDD<Integer, BatchResult> results =
        Batches.overVectors(items(new double[] {1}), a, Columns::of, EXP, DEFAULTS);
    results.count();
    System.gc();
    assertNotNull(prepared.get());
    assertEquals(1, results.count());
  }

  @Test
  void thePreparedMatrixLivesAsLongAsTheResults() throws InterruptedException {
    runAndForget();
    // Spark drops a broadcast on a thread of its own, after a collection has found it unused.
    for (int round = 0; round < 300 && prepared.get() != null; round++) {
      System.gc();
      Thread.sleep(100);
    }
    assertNull(prepared.get());
  }
}
