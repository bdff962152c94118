package org.cfmatrix.spark.command;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.cfmatrix.error.CFMatrixException;
import scala.Tuple2;

/** Spark's configuration: what spark-submit and the user gave, and defaults for one machine. */
final class SparkSettings {
  private static final Pattern LOCAL_CLUSTER =
      Pattern.compile("local-cluster\\[\\s*(\\d{1,4})\\s*,\\s*(\\d{1,4})\\s*,\\s*(\\d{1,9})\\s*]");
  private static final Pattern OTHER_MASTER =
      Pattern.compile("local(\\[(\\*|[1-9]\\d*)(\\s*,\\s*\\d+)?])?|yarn|\\w+://.+");
  private static final String EXECUTOR_MEMORY = "spark.executor.memory";

  /** Spark refuses a smaller executor. */
  private static final int LEAST_MEGABYTES = 450;

  private SparkSettings() {}

  static SparkConf of(Arguments arguments) {
    SparkConf conf = new SparkConf().setIfMissing("spark.app.name", "cfmatrix");
    arguments.conf.forEach(conf::set);
    if (arguments.executorMemory != null) {
      conf.set(EXECUTOR_MEMORY, arguments.executorMemory);
    }
    String master =
        arguments.master != null ? arguments.master : conf.get("spark.master", "local[*]");
    conf.setMaster(master);
    if (!conf.contains("spark.submit.deployMode")) {
      // spark-submit would have sent the jar to the executors.
      addOwnJar(conf);
    }

    Matcher cluster = LOCAL_CLUSTER.matcher(master);
    if (cluster.matches()) {
      int cores = Integer.parseInt(cluster.group(1)) * Integer.parseInt(cluster.group(2));
      fitToWorkers(conf, cores, Integer.parseInt(cluster.group(3)));
    } else if (!OTHER_MASTER.matcher(master).matches()) {
      throw CFMatrixException.invalidInput(
          ("--master '" + master + "' is not known. Use local[THREADS],")
              + " local-cluster[EXECUTORS,CORES,MEGABYTES], or the URL of a cluster.");
    } else if (master.startsWith("local")) {
      // The executor is this process, which Spark would end in silence when the heap is full.
      conf.setIfMissing("spark.executor.killOnFatalError.depth", "0");
    }
    if (master.startsWith("local")) {
      conf.setIfMissing("spark.ui.enabled", "false")
          .setIfMissing("spark.driver.host", "127.0.0.1")
          .setIfMissing("spark.driver.bindAddress", "127.0.0.1");
    }
    return conf;
  }

  /** As a URL, because Spark's jarOfClass spoils a path with a space. Commas separate the jars. */
  private static void addOwnJar(SparkConf conf) {
    String url = SparkSettings.class.getProtectionDomain().getCodeSource().getLocation().toString();
    if (url.endsWith(".jar")) {
      String others = conf.contains("spark.jars") ? conf.get("spark.jars") + "," : "";
      conf.set("spark.jars", others + url.replace(",", "%2C"));
    }
  }

  private static void fitToWorkers(SparkConf conf, int cores, int megabytes) {
    conf.setIfMissing(EXECUTOR_MEMORY, megabytes + "m");
    long executor;
    try {
      executor = conf.getSizeAsMb(EXECUTOR_MEMORY);
    } catch (NumberFormatException e) {
      throw CFMatrixException.invalidInput(
          "--executor-memory is '" + conf.get(EXECUTOR_MEMORY) + "'. Give a size like 512m or 4g.");
    }
    if (cores == 0 || executor < LEAST_MEGABYTES || executor > megabytes) {
      throw CFMatrixException.invalidInput(
          (conf.get("spark.master") + " cannot start an executor of " + executor + " MB.")
              + (" Give each worker a core and at least " + LEAST_MEGABYTES + " MB,")
              + " and no less than --executor-memory.");
    }
    // The default number of partitions follows the cores, so all must be there before the start.
    conf.setIfMissing("spark.cores.max", String.valueOf(cores))
        .setIfMissing("spark.scheduler.minRegisteredResourcesRatio", "1")
        .setIfMissing("spark.scheduler.maxRegisteredResourcesWaitingTime", "120s");
  }

  /** Hadoop's configuration, for looking at the files before Spark starts. */
  static Configuration hadoop(SparkConf conf) {
    Configuration hadoop = new Configuration();
    for (Tuple2<String, String> setting : conf.getAllWithPrefix("spark.hadoop.")) {
      hadoop.set(setting._1(), setting._2());
    }
    return hadoop;
  }
}
