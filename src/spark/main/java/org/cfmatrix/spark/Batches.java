package org.cfmatrix.spark;

import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function0;
import org.cfmatrix.CFMatrixFunction;
import org.cfmatrix.Columns;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.Options;
import org.cfmatrix.SquareMatrix;
import org.cfmatrix.spark.batch.Batch;

/**
 * Computes f(A)v for many vectors, matrices or functions, each problem on one executor.
 *
 * <pre>{@code
 * JavaPairRDD<String, double[]> vectors = ...;
 * JavaPairRDD<String, BatchResult> results =
 *     Batches.overVectors(
 *         vectors, a, Columns::of, () -> MatrixFunction.named("exp"), Options::defaults);
 * }</pre>
 *
 * <p>Each method takes keyed items and then the arguments of {@link CFMatrixFunction#solve}, of
 * which one is a function of the item's value. It returns a lazy RDD with the same keys and
 * partitions; persist that if several actions read it. An item's result has the bits that {@code
 * solve} gives for that item alone on a JVM like the executor's, with as much heap to spare.
 *
 * <p>The lambdas without arguments are called once on each executor, and those for {@code fn} and
 * {@code options} also on the driver, as a check. They must give equal values each time, and tasks
 * use those values from several threads at once. An item takes as many threads as its task has
 * cores ({@code spark.task.cpus}), unless the options limit them.
 *
 * <p>An item that fails has a {@link BatchResult#failure}, and the others go on. A fault in the
 * common arguments throws {@link org.cfmatrix.error.CFMatrixException} at once, or fails the job if
 * it shows only on an executor.
 */
public final class Batches {
  private Batches() {}

  /**
   * Applies one f(A) to the vector of each item. A is broadcast, and each executor prepares it once
   * and keeps its factorisations until the returned RDD is garbage.
   *
   * @param <K> the type of the keys
   * @param <P> the type of the values
   * @param items the keys and values
   * @param a a stored matrix
   * @param v makes real or complex columns from a value; {@code Columns::of} for a {@code double[]}
   * @param fn makes the function
   * @param options makes the options
   * @return the result for each item
   */
  public static <K, P> JavaPairRDD<K, BatchResult> overVectors(
      JavaPairRDD<K, P> items,
      SquareMatrix a,
      Function<P, Columns> v,
      Function0<MatrixFunction> fn,
      Function0<Options> options) {
    return map(items, Batch.ofVectors(new Batch.Matrix(a), v, fn, options));
  }

  /**
   * Like {@link #overVectors(JavaPairRDD, SquareMatrix, Function, Function0, Function0)}, for an A
   * that each executor makes once, and the driver never. It may be matrix-free.
   */
  public static <K, P> JavaPairRDD<K, BatchResult> overVectors(
      JavaPairRDD<K, P> items,
      Function0<SquareMatrix> a,
      Function<P, Columns> v,
      Function0<MatrixFunction> fn,
      Function0<Options> options) {
    return map(items, Batch.ofVectors(new Batch.Matrix(a), v, fn, options));
  }

  /**
   * Applies f of each item's matrix to one vector, which is broadcast.
   *
   * @param <K> the type of the keys
   * @param <P> the type of the values
   * @param items the keys and values
   * @param a makes a stored or matrix-free A from a value, on an executor
   * @param v the vector, or several
   * @param fn makes the function
   * @param options makes the options
   * @return the result for each item
   */
  public static <K, P> JavaPairRDD<K, BatchResult> overMatrices(
      JavaPairRDD<K, P> items,
      Function<P, SquareMatrix> a,
      Columns v,
      Function0<MatrixFunction> fn,
      Function0<Options> options) {
    return map(items, Batch.ofMatrices(a, v, fn, options));
  }

  /**
   * Applies each item's function of one matrix to one vector. Both are broadcast, but the items
   * share no factorisation. For exp at many times, {@link CFMatrixFunction#expmv} shares far more.
   *
   * @param <K> the type of the keys
   * @param <P> the type of the values
   * @param items the keys and values
   * @param a a stored matrix
   * @param v the vector, or several
   * @param fn makes the function from a value, as {@code MatrixFunction::power} does
   * @param options makes the options
   * @return the result for each item
   */
  public static <K, P> JavaPairRDD<K, BatchResult> overFunctions(
      JavaPairRDD<K, P> items,
      SquareMatrix a,
      Columns v,
      Function<P, MatrixFunction> fn,
      Function0<Options> options) {
    return map(items, Batch.ofFunctions(new Batch.Matrix(a), v, fn, options));
  }

  /**
   * Like {@link #overFunctions(JavaPairRDD, SquareMatrix, Columns, Function, Function0)}, for an A
   * that each executor makes once, and the driver never. It may be matrix-free.
   */
  public static <K, P> JavaPairRDD<K, BatchResult> overFunctions(
      JavaPairRDD<K, P> items,
      Function0<SquareMatrix> a,
      Columns v,
      Function<P, MatrixFunction> fn,
      Function0<Options> options) {
    return map(items, Batch.ofFunctions(new Batch.Matrix(a), v, fn, options));
  }

  private static <K, P> JavaPairRDD<K, BatchResult> map(JavaPairRDD<K, P> items, Batch<P> batch) {
    return batch.map(items, result -> new BatchResult(result), cause -> new BatchResult(cause));
  }
}
