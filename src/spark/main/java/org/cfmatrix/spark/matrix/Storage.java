package org.cfmatrix.spark.matrix;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.slf4j.LoggerFactory;

/** The RDDs that a call keeps on the executors, so that none outlives it. */
public final class Storage implements AutoCloseable {
  private final Set<JavaRDD<?>> kept = Collections.newSetFromMap(new IdentityHashMap<>());

  /** Keeps an RDD once it is computed. What an executor loses is computed again. */
  public <T> JavaRDD<T> cache(JavaRDD<T> rdd) {
    kept.add(rdd);
    rdd.rdd().persist(StorageLevel.MEMORY_AND_DISK());
    return rdd;
  }

  /**
   * Keeps an RDD, and ends its lineage with the next job. It is saved in the context's checkpoint
   * folder if there is one, and else on two executors.
   */
  public <T> JavaRDD<T> checkpoint(JavaRDD<T> rdd) {
    SparkContext context = rdd.context();
    if (context.getCheckpointDir().isDefined()) {
      cache(rdd).checkpoint();
    } else {
      kept.add(rdd);
      rdd.rdd()
          .persist(
              context.isLocal() ? StorageLevel.MEMORY_AND_DISK() : StorageLevel.MEMORY_AND_DISK_2())
          .localCheckpoint();
    }
    return rdd;
  }

  /** Whether a job failed because all copies of a checkpoint are gone. */
  public static boolean lostCheckpoint(Exception failure) {
    String message = String.valueOf(failure.getMessage());
    return failure instanceof SparkException && message.contains("Checkpoint block");
  }

  /** Does nothing for an RDD that is not kept here. */
  public void release(JavaRDD<?> rdd) {
    release(rdd, false);
  }

  private void release(JavaRDD<?> rdd, boolean blocking) {
    SparkContext context = rdd.context();
    if (!kept.remove(rdd) || context.isStopped()) {
      return;
    }
    if (rdd.isCheckpointed()) {
      // RDD.unpersist would log a warning for each checkpoint.
      context.unpersistRDD(rdd.id(), blocking);
    } else {
      rdd.unpersist(blocking);
    }
    if (rdd.getCheckpointFile().isPresent()) {
      Path folder = new Path(rdd.getCheckpointFile().get());
      try {
        folder.getFileSystem(context.hadoopConfiguration()).delete(folder, true);
      } catch (IOException e) {
        LoggerFactory.getLogger(Storage.class).warn("Could not delete {}", folder, e);
      }
    }
  }

  /** Moves some of the RDDs to a storage of their own. */
  public Storage handOver(List<JavaRDD<?>> rdds) {
    Storage other = new Storage();
    rdds.stream().filter(kept::remove).forEach(other.kept::add);
    return other;
  }

  /** Closes, and waits for the executors: Spark logs errors if it stops while they are at it. */
  public void closeAndWait() {
    new ArrayList<>(kept).forEach(rdd -> release(rdd, true));
  }

  @Override
  public void close() {
    new ArrayList<>(kept).forEach(this::release);
  }
}
