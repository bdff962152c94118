package org.cfmatrix.spark.testing;

import java.util.concurrent.TimeoutException;
import org.apache.spark.SparkContext;
import org.apache.spark.executor.TaskMetrics;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.SparkSession;

/** Counts what Spark does and sends from now on. */
public final class Traffic extends SparkListener {
  private final SparkContext context;

  public volatile int jobs;
  public volatile long shuffledBytes;

  /** The largest result that a task sent to the driver, in bytes. */
  public volatile long largestResult;

  /** The most stages in the lineage of a job, computed or not. */
  public volatile int longestLineage;

  public Traffic(SparkSession spark) {
    context = spark.sparkContext();
    settle().context.addSparkListener(this);
  }

  /** Waits for the events so far, which Spark delivers later. */
  public Traffic settle() {
    try {
      context.listenerBus().waitUntilEmpty(120_000);
    } catch (TimeoutException e) {
      throw new IllegalStateException(e);
    }
    return this;
  }

  @Override
  public void onJobStart(SparkListenerJobStart start) {
    jobs++;
    // The type of stageInfos() depends on the version of Scala.
    scala.collection.Iterable<?> stages = (scala.collection.Iterable<?>) start.productElement(2);
    longestLineage = Math.max(longestLineage, stages.size());
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd end) {
    TaskMetrics metrics = end.taskMetrics();
    if (metrics != null) {
      shuffledBytes += metrics.shuffleWriteMetrics().bytesWritten();
      largestResult = Math.max(largestResult, metrics.resultSize());
    }
  }
}
