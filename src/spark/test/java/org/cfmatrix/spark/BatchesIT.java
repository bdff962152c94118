package org.cfmatrix.spark;

import static org.cfmatrix.spark.BatchSamples.assertMultiple;
import static org.cfmatrix.spark.BatchSamples.assertSameBits;
import static org.cfmatrix.spark.BatchSamples.eigenvalue;
import static org.cfmatrix.spark.BatchSamples.items;
import static org.cfmatrix.spark.BatchSamples.ring;
import static org.cfmatrix.spark.BatchSamples.varied;
import static org.cfmatrix.spark.BatchSamples.wave;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function0;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.CollectionAccumulator;
import org.cfmatrix.CFMatrixFunction;
import org.cfmatrix.Columns;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.Options;
import org.cfmatrix.SquareMatrix;
import org.cfmatrix.error.CFMatrixException.Kind;
import org.cfmatrix.spark.testing.Sessions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Batches on two executor processes, with Kryo as the serializer. */
class BatchesIT {
  private static final int SIZE = 2000;

  private static SparkSession session;
  private static JavaSparkContext spark;

  @BeforeAll
  static void start() {
    SparkConf conf =
        Sessions.clusterConf(2, 1024)
            .set("spark.serializer", "org.apache.spark.serializer.KryoSerializer");
    session = Sessions.start(conf);
    spark = JavaSparkContext.fromSparkContext(session.sparkContext());
  }

  @AfterAll
  static void stop() {
    session.close();
  }

  @Test
  void eachExecutorPreparesOnceAndGivesTheLocalBits() {
    CollectionAccumulator<String> preparations = spark.sc().collectionAccumulator();
    Function0<MatrixFunction> fn =
        () -> {
          preparations.add(SparkEnv.get().executorId());
          return MatrixFunction.named("exp");
        };
    SquareMatrix stiff = ring(SIZE, 1e7 + 500, -2e7, 1e7 - 500);
    // The last vector is too short.
    Function<Integer, Columns> v = k -> varied(k == 7 ? 9 : SIZE, k);
    JavaPairRDD<Integer, Integer> items = items(spark, Arrays.asList(0, 1, 2, 3, 4, 5, 6, 7), 8);
    JavaPairRDD<Integer, BatchResult> batch =
        Batches.overVectors(items, stiff, v, fn, Options::defaults);
    assertEquals(8, batch.count());
    Map<Integer, BatchResult> results = batch.collectAsMap();

    List<String> places = new ArrayList<>(preparations.value());
    Collections.sort(places);
    assertEquals(Arrays.asList("0", "1", "driver"), places);
    MatrixFunction exp = MatrixFunction.named("exp");
    for (int k = 0; k < 7; k++) {
      assertSameBits(
          CFMatrixFunction.solve(stiff, varied(SIZE, k), exp, Options.defaults()), results.get(k));
    }
    assertEquals(Optional.of(Kind.INVALID_INPUT), results.get(7).failure());
  }

  @Test
  void aFamilyOfMatricesGetsItsComplexVector() {
    Columns v = wave(SIZE, 50);
    Map<Integer, BatchResult> results =
        Batches.overMatrices(
                items(spark, Arrays.asList(0, 1), 2),
                k -> ring(SIZE, -1, 3, -k),
                v,
                () -> MatrixFunction.named("log"),
                Options::defaults)
            .collectAsMap();
    for (int k = 0; k < 2; k++) {
      assertMultiple(eigenvalue(SIZE, 50, -1, 3, -k).log(), v, results.get(k));
    }
  }
}
