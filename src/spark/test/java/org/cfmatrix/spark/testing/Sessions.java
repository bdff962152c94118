package org.cfmatrix.spark.testing;

import java.io.File;
import java.nio.file.Path;
import java.nio.file.Paths;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;

/** Spark sessions on the loopback interface. A JVM has one at a time, so each is to be closed. */
public final class Sessions {
  /** The build's output folder, in which the tests run. */
  public static final Path TARGET = Paths.get("").toAbsolutePath();

  public static final Path ROOT = TARGET.getParent().getParent();

  /** The tests are too short to repay the optimising compiler. */
  public static final String QUICK_START = "-XX:TieredStopAtLevel=1";

  private static final String CLASS_PATH =
      TARGET.resolve("test-classes") + File.pathSeparator + TARGET.resolve("cfmatrix-spark.jar");

  private Sessions() {}

  /** Two threads of this process. */
  public static SparkSession threads() {
    return start(loopback().setMaster("local[2]"));
  }

  /** Executor processes with one core each. They need the built jar, so this is for *IT classes. */
  public static SparkSession processes(int count, int megabytes) {
    return start(clusterConf(count, megabytes));
  }

  public static SparkConf clusterConf(int count, int megabytes) {
    return loopback()
        .setMaster("local-cluster[" + count + ",1," + megabytes + "]")
        .set("spark.executor.memory", megabytes + "m")
        .set("spark.cores.max", String.valueOf(count))
        .set("spark.scheduler.minRegisteredResourcesRatio", "1")
        .set("spark.scheduler.maxRegisteredResourcesWaitingTime", "120s")
        .set("spark.executor.extraJavaOptions", QUICK_START)
        .set("spark.executor.extraClassPath", CLASS_PATH);
  }

  public static SparkSession start(SparkConf conf) {
    return SparkSession.builder().config(conf).getOrCreate();
  }

  private static SparkConf loopback() {
    return new SparkConf()
        .setAppName("cfmatrix tests")
        .set("spark.ui.enabled", "false")
        .set("spark.driver.host", "127.0.0.1")
        .set("spark.driver.bindAddress", "127.0.0.1")
        .set("spark.sql.shuffle.partitions", "4");
  }
}
