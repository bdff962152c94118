package org.cfmatrix.spark.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.cfmatrix.market.Role;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What Spark adds to the parser, which the library tests. In the tables, a slash ends a line, and a
 * file begins after "%%MatrixMarket matrix".
 */
class MatrixMarketSourceTest extends FileTestBase {
  private static final String PLAIN = GENERAL + "2 2 3\n1 1 1.5\n2 1 -200\n2 2 0.25\n";
  private static final String PLAIN_ENTRIES = "{1,1=1.5, 2,1=-200.0, 2,2=0.25}";

  private Location market(String rest) throws IOException {
    return file("A.mtx", "%%MatrixMarket matrix " + rest.replace('/', '\n') + "\n");
  }

  @Test
  void theFastParserLeavesFortranItsSpellingsAndAddsNone() throws IOException {
    String fortran = "\ufeff" + GENERAL + "2 2 3\n1 1 +.15D+01\n2 1 -2.0+002\n2 2 25.E-2\n";
    assertEquals(PLAIN_ENTRIES, entries(read(file("A.mtx", fortran), Role.MATRIX)));
    for (String value : new String[] {"1.5e", "1-100", "1d", "1e999"}) {
      Location bad = market("coordinate real general/2 2 1/1 1 " + value);
      assertRefused(() -> read(bad, Role.MATRIX), "line 3: '" + value + "' is not a");
    }
  }

  @Test
  void everyEncodingReadsAlikeWhateverTheSizeOfASplit() throws IOException {
    spark.conf().set(SPLIT_BYTES, 7);
    String text = PLAIN.replace("2 2 3", "% M\u00fcller\n2 2 3");
    byte[][] files = {
      gzip(text),
      text.getBytes(UTF_16),
      ("\ufeff" + text).getBytes(UTF_16LE),
      text.getBytes(ISO_8859_1)
    };
    for (byte[] bytes : files) {
      assertEquals(PLAIN_ENTRIES, entries(read(file("A", bytes), Role.MATRIX)));
    }
  }

  @Test
  void aNameIsNoPattern() throws IOException {
    Location odd = file("_a b,[1]{2}*%20#? 12:00.mtx", PLAIN);
    assertEquals(PLAIN_ENTRIES, entries(read(odd, Role.MATRIX)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "coordinate pattern general/2 2 3/1 2/2 2/1 2 | {1,2=2.0, 2,2=1.0}",
        "coordinate pattern symmetric/2 2 2/2 1/2 2 | {1,2=1.0, 2,1=1.0, 2,2=1.0}",
        "coordinate integer symmetric/3 3 3/2 1 4/1 3 5/2 1 1 | {1,2=5.0, 1,3=5.0, 2,1=5.0, 3,1=5.0}",
        "coordinate real skew-symmetric/3 3 2/2 1 4/1 3 5 | {1,2=-4.0, 1,3=5.0, 2,1=4.0, 3,1=-5.0}",
        "coordinate real hermitian/2 2 1/2 1 4 | {1,2=4.0, 2,1=4.0}",
        "coordinate complex general/2 2 1/2 1 4 -1 | {2,1=4.0-1.0i}",
        "coordinate complex symmetric/2 2 1/2 1 4 1 | {1,2=4.0+1.0i, 2,1=4.0+1.0i}",
        "coordinate complex skew-symmetric/2 2 1/2 1 4 1 | {1,2=-4.0-1.0i, 2,1=4.0+1.0i}",
        "coordinate complex hermitian/2 2 2/1 2 4 1/1 1 3 0 | {1,1=3.0, 1,2=4.0+1.0i, 2,1=4.0-1.0i}",
        "coordinate real general/2 2 0 | {}",
        "coordinate real general/9223372036854775807 9223372036854775807 1/9223372036854775807 5000000000 1"
            + " | {9223372036854775807,5000000000=1.0}",
      })
  void everyKindOfMatrix(String text, String expected) throws IOException {
    assertEquals(expected, entries(read(market(text), Role.MATRIX)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "array integer general/2 2/1/2/3/4 | {1,1=1.0, 1,2=3.0, 2,1=2.0, 2,2=4.0}",
        "array real symmetric/3 3/1/2/0/4/5/6 | {1,1=1.0, 1,2=2.0, 2,1=2.0, 2,2=4.0, 2,3=5.0, 3,2=5.0, 3,3=6.0}",
        "array real skew-symmetric/3 3/1/2/3 | {1,2=-1.0, 1,3=-2.0, 2,1=1.0, 2,3=-3.0, 3,1=2.0, 3,2=3.0}",
        "array real skew-symmetric/3 3/0/1/2/0/3/0 | {1,2=-1.0, 1,3=-2.0, 2,1=1.0, 2,3=-3.0, 3,1=2.0, 3,2=3.0}",
        "array complex hermitian/2 2/1 0/0 2/3 0 | {1,1=1.0, 1,2=0.0-2.0i, 2,1=0.0+2.0i, 2,2=3.0}",
      })
  void anArrayKeepsItsOrderAcrossSplits(String text, String expected) throws IOException {
    assertEquals(expected, entries(read(market(text), Role.MATRIX)));
    spark.conf().set(SPLIT_BYTES, 2);
    assertEquals(expected, entries(read(market(text), Role.MATRIX)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "array real general/3 1/7/0/9 | {1=7.0, 2=0.0, 3=9.0}",
        "array complex general/1 2/7 1/9 0 | {1=7.0+1.0i, 2=9.0}",
        "array real symmetric/1 1/7 | {1=7.0}",
        "coordinate real general/3 1 2/3 1 9/1 1 7 | {1=7.0, 3=9.0}",
        "coordinate pattern general/1 3 1/1 3 | {3=1.0}",
      })
  void everyKindOfVector(String text, String expected) throws IOException {
    assertEquals(expected, entries(read(market(text), Role.VECTOR)));
  }

  @Test
  void aSplitMayEndAtAnyByte() throws IOException {
    spark.conf().set(SPLIT_BYTES, 1);
    Location mixed = file("v.mtx", ARRAY + "4 1\r\n10\r\n\r\n%\r20\r30\n\n40");
    Dataset<Row> v = read(mixed, Role.VECTOR);
    assertEquals(17, v.rdd().getNumPartitions());
    assertEquals("{1=10.0, 2=20.0, 3=30.0, 4=40.0}", entries(v));
    for (String start : new String[] {"", "\ufeff", "# v\n"}) {
      Location plain = file("v.txt", start + "10\r\n20\n");
      assertEquals("{1=10.0, 2=20.0}", entries(read(plain, Role.VECTOR)));
    }
  }

  @Test
  void valuesAreCorrectlyRoundedAcrossChunks() throws IOException {
    int n = 2 << 14;
    Random random = new Random(1);
    double[] expected = new double[n];
    StringBuilder text = new StringBuilder(ARRAY + n + " 1\n");
    for (int i = 0; i < n; i++) {
      BigDecimal x =
          BigDecimal.valueOf(random.nextLong() >> random.nextInt(60), random.nextInt(600) - 280);
      expected[i] = Double.parseDouble(x.toString());
      text.append(x).append('\n');
    }
    List<Row> rows = read(file("v.mtx", text.toString()), Role.VECTOR).collectAsList();
    assertEquals(n, rows.size());
    for (int i = 0; i < n; i++) {
      assertEquals(i + 1, rows.get(i).getLong(0));
      assertEquals(expected[i], rows.get(i).getDouble(1));
    }
  }

  @Test
  void theFirstBadLineIsFoundAmongManySplits() throws IOException {
    spark.conf().set(SPLIT_BYTES, 1000);
    String[] lines = new String[1000];
    Arrays.setAll(lines, i -> i % 10 == 0 ? "% a comment" : (i + 1) + " 1 0.5");
    String header = GENERAL.replace("general", "symmetric") + "1000 1000 ";
    String whole = String.join("\r\n", lines);
    assertRefused(
        () -> read(file("A.mtx", header + "500\n" + whole), Role.MATRIX),
        "line 559: this is entry 501",
        "\n  557 1 0.5");
    assertRefused(
        () -> read(file("A.mtx", header + "901\n" + whole), Role.MATRIX),
        "A.mtx ends at line 1002 after 900 of the 901 entries that line 2 announces");
    lines[777] = "1 13 0.5";
    assertRefused(
        () -> read(file("A.mtx", header + "900\n" + String.join("\n", lines)), Role.MATRIX),
        "line 780: entry (1, 13) mirrors entry (13, 1) on line 15",
        "\n  1 13 0.5");
    lines[611] = "612 1 first";
    lines[999] = "second";
    assertRefused(
        () -> read(file("A.mtx", header + "900\n" + String.join("\n", lines)), Role.MATRIX),
        "line 614: 'first'");
  }

  @Test
  void whatIsNotAWholeFileIsRefused() throws IOException {
    assertRefused(() -> read(at("A.mtx"), Role.MATRIX), "A.mtx does not exist");
    assertRefused(() -> read(file("A.mtx", ""), Role.MATRIX), "A.mtx is empty");
    assertRefused(() -> read(file("A", "MATLAB 5.0 MAT-file"), Role.MATRIX), "A is a MAT-file");
  }
}
