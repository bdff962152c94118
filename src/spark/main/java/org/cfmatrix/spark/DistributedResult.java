package org.cfmatrix.spark;

import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.runtime.Checks;
import org.cfmatrix.spark.matrix.Slice;
import org.cfmatrix.spark.matrix.Storage;
import org.cfmatrix.spark.route.Answer;

/**
 * The vectors f(t A)v on the executors, with the record of how they were computed. They stay there
 * until this is closed, and cannot be computed again afterwards.
 */
public final class DistributedResult implements AutoCloseable {
  private final SparkSession session;
  private final Answer answer;
  private final Storage storage;
  private volatile boolean closed;

  DistributedResult(SparkSession session, Answer answer, Storage storage) {
    this.session = session;
    this.answer = answer;
    this.storage = storage;
  }

  /** Returns the number of times. */
  public int count() {
    return answer.columns.size();
  }

  /** Returns the vector for the first time, or the only one. */
  public Dataset<Row> value() {
    return value(0);
  }

  /**
   * Returns the vector for a time, counted from 0, which is the best found even if it misses the
   * tolerance. Its columns are {@code row}, {@code value} and, unless all results are real, {@code
   * imaginary}. It has one entry for each label in A or v, in ascending order.
   */
  public Dataset<Row> value(int time) {
    Checks.within(time, 0, count() - 1, "time");
    if (closed) {
      throw CFMatrixException.invalidInput("The result is closed. Use its values before that.");
    }
    StructType schema =
        new StructType()
            .add("row", DataTypes.LongType, false)
            .add("value", DataTypes.DoubleType, false);
    return session.createDataFrame(
        rows(answer.labels, answer.columns.get(time).values(), isReal()),
        isReal() ? schema : schema.add("imaginary", DataTypes.DoubleType, false));
  }

  private static JavaRDD<Row> rows(JavaRDD<long[]> labels, JavaRDD<Slice> values, boolean real) {
    return labels
        .zip(values)
        .flatMap(
            block -> {
              long[] rows = block._1();
              Vec y = block._2().vector(0).as(!real);
              IntFunction<Row> entry =
                  real
                      ? i -> RowFactory.create(rows[i], y.re()[i])
                      : i -> RowFactory.create(rows[i], y.re()[i], y.part(1)[i]);
              return IntStream.range(0, rows.length).mapToObj(entry).iterator();
            });
  }

  /** Returns whether no vector has an imaginary part. */
  public boolean isReal() {
    return answer.columns.stream().noneMatch(column -> column.y.complex);
  }

  /** Returns whether every vector meets the tolerance. */
  public boolean converged() {
    return answer.report.message.isEmpty();
  }

  /** Returns the largest estimated relative error of a vector. */
  public double errorEstimate() {
    return answer.report.error;
  }

  /** Returns why the tolerance is missed and what to do; empty if it is met. */
  public String message() {
    return answer.report.message;
  }

  /**
   * Returns the algorithm that produced the least accurate vector, such as {@code chebyshev}. Later
   * releases may add names, or take another route for the same call.
   */
  public String route() {
    return answer.report.route;
  }

  /** Returns all products with A. */
  public long products() {
    return answer.report.products;
  }

  /** Returns the number of blocks of rows. */
  public int partitions() {
    return answer.labels.getNumPartitions();
  }

  /** Returns the most products that one stage could take; 0 if one task did all the work. */
  public int stepsPerStage() {
    return answer.stepsPerStage;
  }

  /** Releases the vectors, and returns when the executors have done so. */
  @Override
  public void close() {
    closed = true;
    synchronized (storage) {
      storage.closeAndWait();
    }
  }
}
