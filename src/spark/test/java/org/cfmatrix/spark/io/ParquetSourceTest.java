package org.cfmatrix.spark.io;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.cfmatrix.market.Role;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParquetSourceTest extends FileTestBase {
  @Test
  void columnsOfAnyOrderCaseAndNumericTypeAreRead() throws IOException {
    Location a =
        parquet("a [1]", "Value, Column, ROW, imaginary, day", "(3, 2d, -5000000000L, 0.5f, 'x')");
    List<String> warnings = new ArrayList<>();
    Entries read = Source.open(a, Role.MATRIX).read(spark, warnings::add);
    assertEquals("{-5000000000,2=3.0+0.5i}", entries(read.table));
    assertEquals(-5000000000L, read.least);
    assertEquals(2, read.greatest);
    assertEquals(Collections.singletonList("ignoring the columns [day] of " + a), warnings);
  }

  @Test
  void aSingleFileIsKnownByItsContent() throws IOException {
    parquet("v", "row, value", "(1, 2.5), (4, 1)");
    String part =
        namesIn(folder.resolve("v")).stream().filter(n -> n.startsWith("part")).findFirst().get();
    byte[] bytes = Files.readAllBytes(folder.resolve("v").resolve(part));
    assertEquals("{1=2.5, 4=1.0}", entries(read(file("v.bin", bytes), Role.VECTOR)));
    assertRefused(() -> read(file("_v", bytes), Role.VECTOR), "no _ or . at its start");
    assertRefused(() -> read(file("v 12:00", bytes), Role.VECTOR), "no colon");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "i, value | (1, 1) | has the columns [i, value]. Give the vector the columns [row, value]",
        "row, value | (1, 'x') | 'value' of type string",
        "row, value | (1, 1), (2, null) | 1 in all, such as [row, value] = [2, null]",
        "row, value | (1, 1), (2, double('nan')), (3, double('-inf')) | 2 in all",
        "row, value | (1.5d, 1) | [1.5, 1]",
        "row, value | (9007199254740993d, 1) | as 64-bit integers",
        "row, value | (-16777217f, 1) | as 64-bit integers",
        "row, column, value | (1, 1, 1), (1, 2, 1) | several vectors",
      })
  void aBadTableIsRefused(String columns, String rows, String problem) throws IOException {
    Location v = parquet("v.parquet", columns, rows);
    assertRefused(() -> read(v, Role.VECTOR), "v.parquet ", problem);
  }

  @Test
  void whatIsNotParquetIsRefused() throws IOException {
    Location cut = file("cut.parquet", "PAR1 and no more");
    assertRefused(() -> read(cut, Role.MATRIX), "cut.parquet cannot be read as Parquet");
    Files.createDirectory(folder.resolve("empty"));
    assertRefused(() -> read(at("empty"), Role.MATRIX), "empty cannot be read as Parquet");
  }
}
