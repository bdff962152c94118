package org.cfmatrix.spark.io;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class InputsTest extends FileTestBase {
  private static final String MATRIX = GENERAL + "3 3 1\n1 2 5\n";

  private Inputs.Tables read(Location a, Location v, Integer firstLabel, String name)
      throws IOException {
    try (Output output = Output.reserve(at(name), false)) {
      return new Inputs(a, v, firstLabel).read(spark, output, step -> {}, warning -> {});
    }
  }

  @Test
  void statedSizesMustAgree() throws IOException {
    Location v = file("v.mtx", ARRAY + "1 2\n1\n1\n");
    assertRefused(() -> new Inputs(file("A.mtx", MATRIX), v, null), "v.mtx has 2 entries", "3 x 3");
  }

  @Test
  void parquetAloneKeepsAnyLabels() throws IOException {
    Location a = parquet("a", "row, column, value", "(-7, 0, 5)");
    Location v = parquet("v", "row, value", "(99, 1)");
    Inputs.Tables tables = read(a, v, null, "y.parquet");
    assertEquals("{-7,0=5.0} {99=1.0}", entries(tables.a) + " " + entries(tables.v));
    assertEquals(0, tables.shift);
    assertRefused(() -> read(a, v, 0, "y.mtx"), "from -7 to 0", "Parquet for all three");
  }

  @Test
  void labelsFromZeroAreShiftedOnlyOnRequest() throws IOException {
    Location a = parquet("a", "row, column, value", "(0, 1, 5)");
    Location v = parquet("v", "row, value", "(3, 1)");
    assertRefused(() -> read(a, v, null, "y.mtx"), "Add --first-label 0.");
    Inputs.Tables tables = read(a, v, 0, "y.mtx");
    assertEquals("{1,2=5.0} {4=1.0}", entries(tables.a) + " " + entries(tables.v));
    assertEquals(4, tables.size);
  }

  @Test
  void parquetLabelsFromOneGiveTheSizeOfAMatrixMarketOutput() throws IOException {
    Location a = parquet("a", "row, column, value", "(2, 7, 5)");
    Inputs.Tables tables = read(a, parquet("v", "row, value", "(3, 1)"), null, "y.mtx");
    assertEquals("{2,7=5.0}", entries(tables.a));
    assertEquals(7, tables.size);
  }

  @Test
  void labelsThatFitEitherCountNeedTheOption() throws IOException {
    Location a = file("A.mtx", MATRIX);
    Location v = parquet("v", "row, value", "(2, 1)");
    assertRefused(() -> read(a, v, null, "y.mtx"), "from 0 or from 1");
    assertEquals("{2=1.0}", entries(read(a, v, 1, "y.mtx").v));
    Inputs.Tables shifted = read(a, v, 0, "y.parquet");
    assertEquals("{1,2=5.0} {3=1.0}", entries(shifted.a) + " " + entries(shifted.v));
    assertEquals(-1, shifted.shift);
  }

  @Test
  void theLabelNCountsFromOne() throws IOException {
    Location a = file("A.mtx", MATRIX);
    Location v = parquet("v", "row, value", "(3, 1)");
    assertEquals("{3=1.0}", entries(read(a, v, null, "y.mtx").v));
    assertRefused(() -> read(a, v, 0, "y.mtx"), "labels from 3 to 3", "are 0 to 2");
  }
}
