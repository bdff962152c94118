package org.cfmatrix.spark;

import static org.cfmatrix.spark.DistributedTestBase.BLOCKS;
import static org.cfmatrix.spark.DistributedTestBase.TOLERANCE;
import static org.cfmatrix.spark.DistributedTestBase.assertRight;
import static org.cfmatrix.spark.testing.Sample.real;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function0;
import org.apache.spark.sql.SparkSession;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.spark.matrix.Shuffle;
import org.cfmatrix.spark.testing.EverySpark;
import org.cfmatrix.spark.testing.Lattice;
import org.cfmatrix.spark.testing.Rotated;
import org.cfmatrix.spark.testing.Sample;
import org.cfmatrix.spark.testing.Sessions;
import org.cfmatrix.spark.testing.Traffic;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import scala.Tuple2;

/** One matrix on two executor processes. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class TwoExecutorsIT {
  private static final Function0<MatrixFunction> EXP = () -> MatrixFunction.named("exp");

  private static SparkSession spark;

  @BeforeAll
  static void start() {
    spark = Sessions.start(Sessions.clusterConf(2, 768).set("spark.shuffle.io.maxRetries", "0"));
  }

  @AfterAll
  static void stop() {
    spark.close();
  }

  @Test
  @EverySpark
  void aMeshTakesManyStepsInAStageAndSendsTheDriverLittle() {
    Lattice mesh = new Lattice(400, 2);
    Traffic traffic = new Traffic(spark);
    try (DistributedResult y =
        DistributedFunction.atTimes(
            mesh.matrix(spark),
            mesh.vector(spark),
            EXP,
            new Complex[] {real(300), real(1)},
            BLOCKS)) {
      assertTrue(y.converged(), y.message());
      assertEquals(2, y.partitions());
      assertTrue(traffic.settle().jobs < y.products() / 10, traffic.jobs + " " + y.products());
      assertTrue(traffic.largestResult < mesh.size / 2, traffic.largestResult + " bytes");
      assertTrue(mesh.error(y.value(0), 300) <= TOLERANCE);
      assertTrue(mesh.error(y.value(1), 1) <= TOLERANCE);
    }
  }

  @Test
  @EverySpark
  void aGeneralMatrixInBlocksAndInOneTask() {
    Sample a = Sample.chain(200, 10, 1);
    for (int blocks : new int[] {3, 1}) {
      try (DistributedResult y =
          DistributedFunction.solve(
              a.matrix(spark), a.vector(spark), EXP, BLOCKS.withPartitions(blocks))) {
        assertRight(a, y, a.taylor(Complex.ONE));
      }
    }
  }

  @Test
  void oneTaskMaySendMoreThanItsHeap() {
    JavaPairRDD<Integer, byte[]> messages =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(IntStream.range(0, 200).boxed().collect(Collectors.toList()), 1)
            .mapToPair(k -> new Tuple2<>(k % 10, new byte[4_000_000]));
    assertEquals(
        Collections.nCopies(10, 20), Shuffle.deliver(messages, 10).map(List::size).collect());
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void aKilledExecutorChangesNoBit() {
    Rotated a = new Rotated(Rotated.between(300, 1, 9), 3, true, 1);
    Traffic traffic = new Traffic(spark);
    Complex[] undisturbed;
    try (DistributedResult y = invsqrt(a, BLOCKS)) {
      assertRight(a, y, a.exact(z -> z.pow(-0.5)));
      assertTrue(traffic.settle().jobs > 30 && traffic.longestLineage < 20);
      undisturbed = a.collect(y.value());
    }
    String victim = processOfAnExecutor();
    Set<String> killed = new HashSet<>();
    DistributedOptions killing =
        BLOCKS.withProgress(
            (method, steps, error) -> {
              if (steps > 15 && killed.add(victim)) {
                kill(victim);
              }
            });
    try (DistributedResult y = invsqrt(a, killing)) {
      assertEquals(1, killed.size());
      assertTrue(y.converged(), y.message());
      assertArrayEquals(undisturbed, a.collect(y.value()));
    }
  }

  private static DistributedResult invsqrt(Sample a, DistributedOptions options) {
    return DistributedFunction.solve(
        a.matrix(spark), a.vector(spark), () -> MatrixFunction.named("invsqrt"), options);
  }

  private static String processOfAnExecutor() {
    return JavaSparkContext.fromSparkContext(spark.sparkContext())
        .parallelize(Arrays.asList(1), 1)
        .map(item -> ManagementFactory.getRuntimeMXBean().getName().split("@")[0])
        .first();
  }

  private static void kill(String process) {
    try {
      assertEquals(0, new ProcessBuilder("sh", "-c", "kill -9 " + process).start().waitFor());
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
