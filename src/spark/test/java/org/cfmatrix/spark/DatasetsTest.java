package org.cfmatrix.spark;

import static org.cfmatrix.spark.testing.Sample.real;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.error.CFMatrixException.Kind;
import org.cfmatrix.spark.testing.EverySpark;
import org.cfmatrix.spark.testing.Sample;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The forms that the datasets may have, and those that are refused. */
@EverySpark
class DatasetsTest extends DistributedTestBase {
  private final Sample chain = Sample.chain(60, 10, 1);

  private static DistributedResult exp(Dataset<Row> a, Dataset<Row> v, int partitions) {
    return DistributedFunction.solve(a, v, EXP, BLOCKS.withPartitions(partitions));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void labelsSpanAllOfSixtyFourBits(int partitions) {
    chain.labels = i -> i == 59 ? Long.MAX_VALUE : Long.MIN_VALUE + i * (Long.MAX_VALUE / 30);
    try (DistributedResult y = exp(chain.matrix(spark), chain.vector(spark), partitions)) {
      assertRight(chain, y, chain.taylor(Complex.ONE));
      assertArrayEquals(new String[] {"row", "value"}, y.value().columns());
    }
  }

  @Test
  void duplicatesAreSummedWithoutLoss() {
    List<Row> entries = new ArrayList<>(chain.entries());
    entries.add(0, RowFactory.create(3L, 3L, 1e12, 0.0));
    entries.add(RowFactory.create(3L, 3L, -1e12, 0.0));
    Dataset<Row> half = chain.vector(spark).selectExpr("row", "value / 2 as value");
    try (DistributedResult y = exp(Sample.matrix(spark, entries), half.union(half), 2)) {
      assertRight(chain, y, chain.taylor(Complex.ONE));
    }
  }

  @Test
  void theOrderAndPartitionsOfTheInputChangeNoBit() {
    Dataset<Row> a = chain.matrix(spark);
    Dataset<Row> otherwise =
        a.selectExpr("value as VALUE", "cast(column as double) as Column", "int(row) as row", "7")
            .repartition(5);
    try (DistributedResult first = exp(a, chain.vector(spark), 3);
        DistributedResult second = exp(otherwise, chain.vector(spark).repartition(3), 3)) {
      assertArrayEquals(chain.collect(first.value()), chain.collect(second.value()));
    }
  }

  /** Row 7 occurs only as a column, and row 9 only in v. */
  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void absentEntriesAreZero(int partitions) {
    Dataset<Row> a = spark.sql("values (2, 7, 3), (5, 2, 1)").toDF("row", "column", "value");
    Dataset<Row> v = spark.sql("values (7, 1), (9, 4)").toDF("row", "value");
    Sample labelled = new Sample(4, 1);
    labelled.labels = i -> new long[] {2, 5, 7, 9}[i];
    try (DistributedResult y = exp(a, v, partitions);
        DistributedResult withoutA = exp(a.limit(0), v, partitions);
        DistributedResult withoutV = exp(a, v.limit(0), partitions);
        DistributedResult empty = exp(a.limit(0), v.limit(0), partitions)) {
      assertRight(labelled, y, new Complex[] {real(3), real(1.5), real(1), real(4)});
      assertEquals(
          Arrays.asList(RowFactory.create(7L, 1.0), RowFactory.create(9L, 4.0)),
          withoutA.value().collectAsList());
      assertEquals(3, withoutV.value().where("value = 0").count());
      assertEquals(0, empty.value().count());
      assertTrue(withoutA.converged() && withoutV.converged() && empty.converged());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "row; column as col; value | needs exactly one named 'column'",
        "row; column; string(value) as value | holds string",
        "row + 0.5 as row; column; value | not a whole number",
        "nullif(row, 4) as row; column; value | null or not a whole number",
        "row; column; if(row = 4 and column = 5, double('NaN'), value) as value | A(4,5) is NaN",
        "row; column; if(row = 4 and column = 5, null, value) as value | A(4,5) is null"
      })
  void aBadMatrixIsRefused(String columns, String part) {
    Dataset<Row> a = chain.matrix(spark).selectExpr(columns.split(";"));
    assertFails(Kind.INVALID_INPUT, part, () -> exp(a, chain.vector(spark), 2));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void duplicatesThatOverflowAreRefused(int partitions) {
    Dataset<Row> a = chain.matrix(spark).selectExpr("row", "column", "1e308 as value");
    assertFails(
        Kind.OVERFLOW, "of A add up", () -> exp(a.union(a), chain.vector(spark), partitions));
  }

  @Test
  void badArgumentsAreNamed() {
    Dataset<Row> a = chain.matrix(spark);
    Dataset<Row> v = chain.vector(spark);
    MatrixFunction captured = MatrixFunction.named("exp");
    assertFails(Kind.INVALID_INPUT, "Pass one vector", () -> exp(a, a, 2));
    assertFails(Kind.INVALID_INPUT, "v is null", () -> exp(a, null, 2));
    assertFails(Kind.INVALID_INPUT, "Partitions", () -> exp(a, v, 0));
    assertFails(Kind.INVALID_INPUT, "Tolerance", () -> BLOCKS.withTolerance(-1));
    assertFails(Kind.INVALID_INPUT, "of t", () -> solve(chain, EXP, BLOCKS, real(Double.NaN)));
    assertFails(
        Kind.INVALID_INPUT, "inside the lambda", () -> solve(chain, () -> captured, BLOCKS));
    DistributedResult y = exp(a, v, 1);
    assertFails(Kind.INVALID_INPUT, "time", () -> y.value(1));
    y.close();
    assertFails(Kind.INVALID_INPUT, "closed", y::value);
  }
}
