package org.cfmatrix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.cfmatrix.testing.Failures.assertFails;
import static org.cfmatrix.testing.Failures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Locale;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.cfmatrix.error.CFMatrixException.Kind;
import org.cfmatrix.sparse.Compressed;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** In the tables, a slash ends a line or a row. */
class MatrixMarketTest {
  private static final String GENERAL = "%%MatrixMarket matrix coordinate real general\n";
  private static final String PLAIN = GENERAL + "2 2 3\n1 1 1.5\n2 1 -200\n2 2 0.25\n";
  private static final String PLAIN_ROWS = "1.5 0/-200 0.25";

  @TempDir private Path folder;

  private Path file(String name, byte[] bytes) throws IOException {
    return Files.write(folder.resolve(name), bytes);
  }

  private Path file(String text) throws IOException {
    return file("A.mtx", text.getBytes(UTF_8));
  }

  private Path market(String rest) throws IOException {
    return file("%%MatrixMarket matrix " + rest.replace('/', '\n') + "\n");
  }

  private static byte[] gzip(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  private static String shown(double re, double im) {
    return (re + 0.0 + (im == 0 ? "" : (im > 0 ? "+" : "") + im + "i")).replace(".0", "");
  }

  /** The real and the imaginary part, each by columns. */
  private static double[][][] partsOf(SquareMatrix a) {
    Compressed rows = a.stored().rows;
    double[][][] parts = new double[2][a.size()][a.size()];
    for (int i = 0; i < a.size(); i++) {
      for (int at = rows.starts[i]; at < rows.starts[i + 1]; at++) {
        parts[0][rows.indices[at]][i] = rows.re[at];
        parts[1][rows.indices[at]][i] = rows.imaginary(at);
      }
    }
    return parts;
  }

  private static String rowsOf(Path file) {
    double[][][] parts = partsOf(MatrixMarket.readMatrix(file));
    StringJoiner rows = new StringJoiner("/");
    for (int i = 0; i < parts[0].length; i++) {
      StringJoiner row = new StringJoiner(" ");
      for (int j = 0; j < parts[0].length; j++) {
        row.add(shown(parts[0][j][i], parts[1][j][i]));
      }
      rows.add(row.toString());
    }
    return rows.toString();
  }

  static Stream<String> spellings() {
    String longComment = String.join("", Collections.nCopies(100_000, "%"));
    return Stream.of(
        PLAIN,
        PLAIN.trim(),
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace("\n", "\r\n") + "\u001a",
        "\ufeff" + PLAIN,
        PLAIN.toUpperCase(Locale.ROOT),
        PLAIN.replace(" ", "\t"),
        PLAIN.replace(" ", "   ").replace("\n", " \n  "),
        PLAIN.substring(1),
        "\n% a title\n" + PLAIN.replace("\n", "\n\n% 1 1 1\n \t\n"),
        PLAIN.replace("\n", " % a remark\n"),
        PLAIN.replace("2 1 ", longComment + "\n2 1 "),
        PLAIN.replace("real", "double"),
        GENERAL + "2 2 3\n1 1 +.15D+01\n2 1 -2d2\n2 2 25.E-2\n",
        GENERAL + "2 2 3\n1 1 0.15+001\n2 1 -2.0+002\n2 2 2.5-001\n",
        GENERAL + "2.0 2 3\n1.000e+00 01 1.5\n+2 1. -200\n2.0 2 0.25\n",
        GENERAL + "2 2 4\n2 2 0.25\n1 1 1\n2 1 -200\n1 1 0.5\n",
        "%%MatrixMarket matrix array real general\n2 2\n1.5\n-200\n0\n0.25\n");
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("spellings")
  void everySpellingReadsAlike(String text) throws IOException {
    assertEquals(PLAIN_ROWS, rowsOf(file(text)));
  }

  @Test
  void gzipAndLatin1ReadAlike() throws IOException {
    String text = PLAIN.replace("2 2 3", "% M\u00fcller\n2 2 3");
    assertEquals(PLAIN_ROWS, rowsOf(file("A.mtx.gz", gzip(text))));
    assertEquals(PLAIN_ROWS, rowsOf(file("A.mtx", text.getBytes(ISO_8859_1))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "coordinate pattern general/2 2 3/1 2/2 2/1 2 | 0 2/0 1",
        "coordinate integer symmetric/3 3 3/2 1 4/1 3 5/2 1 1 | 0 5 5/5 0 0/5 0 0",
        "coordinate unsigned-integer symmetric/2 2 2/1 1 2/2 1 1 | 2 1/1 0",
        "coordinate real skew-symmetric/3 3 2/2 1 4/1 3 5 | 0 -4 5/4 0 0/-5 0 0",
        "coordinate complex symmetric/2 2 1/2 1 4 1 | 0 4+1i/4+1i 0",
        "coordinate complex hermitian/2 2 2/1 2 4 1/1 1 3 0 | 3 4+1i/4-1i 0",
        "coordinate real general/2 2 0 | 0 0/0 0",
        "coordinate real general/1 1 3/1 1 1e30/1 1 7/1 1 -1e30 | 7",
        "array integer general/2 2/1/2/3/4 | 1 3/2 4",
        "array real symmetric/3 3/1/2/0/4/5/6 | 1 2 0/2 4 5/0 5 6",
        "array real skew-symmetric/3 3/1/2/3 | 0 -1 -2/1 0 -3/2 3 0",
        "array real skew-symmetric/3 3/0/1/2/0/3/0 | 0 -1 -2/1 0 -3/2 3 0",
        "array real skew-symmetric/1 1 | 0",
        "array complex hermitian/2 2/1 0/0 2/3 0 | 1 0-2i/0+2i 3",
      })
  void everyKindOfMatrix(String text, String rows) throws IOException {
    assertEquals(rows, rowsOf(market(text)));
  }

  @Test
  void manyEntriesInAnyOrderAreSummedAtTheirPlaces() throws IOException {
    Random random = new Random(1);
    double[][] columns = new double[60][60];
    StringBuilder text = new StringBuilder(GENERAL + "60 60 5000\n");
    for (int k = 0; k < 5000; k++) {
      int i = random.nextInt(60);
      int j = random.nextInt(60);
      int value = random.nextInt(9) - 4;
      columns[j][i] += value;
      text.append((i + 1) + " " + (j + 1) + " " + value + "\n");
    }
    assertArrayEquals(columns, partsOf(MatrixMarket.readMatrix(file(text.toString())))[0]);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "%%MatrixMarket matrix array real general/3 1/7/0/9 | 7 0 9",
        "%%MatrixMarket matrix array complex general/1 2/7 1/9 0 | 7+1i 9",
        "%%MatrixMarket matrix coordinate pattern general/1 3 1/1 3 | 0 0 1",
        "%%MatrixMarket vector array real general/3/7/0/9 | 7 0 9",
        "%%MatrixMarket vector array real/3 1/7/0/9 | 7 0 9",
        "%%MatrixMarket vector coordinate complex general/3 2/3 9 1/1 7 0 | 7 0 9+1i",
        "%%MatrixMarket vector coordinate real general/3/1 7/2 0/3 9 | 7 0 9",
        "%%MatrixMarket vector coordinate real general/3 1 1/3 1 9 | 0 0 9",
        "7/0/9 | 7 0 9",
        "\ufeff7/0/9// | 7 0 9",
        "# from NumPy/% and more/   7.0000000e+00/   -5.0000000e-01 | 7 -0.5",
      })
  void everyKindOfVector(String text, String expected) throws IOException {
    Columns v = MatrixMarket.readVector(file(text.replace('/', '\n')));
    String[] entries = new String[v.rows()];
    Arrays.setAll(entries, i -> shown(v.real(0)[i], v.imaginary(0)[i]));
    assertEquals(expected, String.join(" ", entries));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "value;1;2 | line 1: 'value' is not a number",
        "1 7;2 8 | line 1: this line has 2 items. Without a Matrix Market header",
        "1;2;3 4 | line 3: this line has 2 items",
        "1,2,3 | no commas",
        "1;2,5 | line 2: '2,5' is not a number. Write a decimal point",
        "#N/A;2 | line 1: '#N/A' is not a number",
        "1;#DIV/0!;2 | line 2: '#DIV/0!' is not a number",
        "1;nan | line 2: 'nan' is not a finite",
        "%%MatrixMarket vector coordinate real general;3 1;1 1 7 | calls for 'ROW VALUE'",
        "%%MatrixMarket matrix array real general;2 2;1;2;3;4 | line 2: the vector is 2 x 2",
      })
  void aBadVectorIsRefused(String text, String problem) throws IOException {
    Path file = file(text.replace(';', '\n'));
    assertRefused(problem, () -> MatrixMarket.readVector(file));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "coordinate real | 1 | header is malformed",
        "coordinate real general 0-base/1 1 0 | 1 | over five words",
        "coordinate quaternion general/1 1 0 | 1 | one of: real,",
        "array pattern general/1 1 | 1 | cannot be a pattern",
        "coordinate real general/%/2 3 0 | 3 | is 2 x 3. Give a square matrix",
        "coordinate real general/0 0 0 | 2 | at least 1",
        "coordinate real general/2 2 | 2 | ROWS COLUMNS ENTRIES",
        "coordinate real general/2 2 -1 | 2 | negative",
        "array real general/5000000000 5000000000 | 2 | coordinate format",
        "coordinate real general/2 2 2/1 1 1//2 2 x | 5 | 'x' is not a number",
        "coordinate real general/2 2 1/1 1 1,5 | 3 | decimal point",
        "coordinate real general/2 2 1/1 1 1f | 3 | not a number",
        "coordinate real general/2 2 1/1 1 1d | 3 | not a number",
        "coordinate real general/2 2 1/1 1 0x1p3 | 3 | not a number",
        "coordinate real general/2 2 1/1 1 1-100 | 3 | not a number",
        "coordinate real general/2 2 1/1 1 1.5e | 3 | not a number",
        "coordinate real general/2 2 1/1 1 NaN | 3 | not a finite",
        "coordinate real general/2 2 1/1 1 -inf | 3 | not a finite",
        "coordinate real general/2 2 1/1 1 1e999 | 3 | not a finite",
        "coordinate real general/2 2 1/0 1 1 | 3 | counts from 1",
        "coordinate real general/2 2 1/1 3 1 | 3 | column 3 is outside 1 to 2",
        "coordinate real general/2 2 1/-1 1 1 | 3 | row -1 is outside",
        "coordinate real general/2 2 1/1.5 1 1 | 3 | not a 64-bit integer",
        "coordinate real general/2 2 1/18446744073709551617 1 1 | 3 | not a 64-bit integer",
        "coordinate real general/2000000 2000000 1/1.23457e+06 1 1 | 3 | rounded",
        "coordinate real general/2 2 2/1 1 1/2 2 | 4 | 'ROW COLUMN VALUE', but this line has 2",
        "coordinate real general/2 2 1/1 1 1 1 | 3 | has 4 items",
        "coordinate pattern general/2 2 1/1 1 1 | 3 | 'ROW COLUMN', but",
        "coordinate integer general/2 2 1/1 1 0.5 | 3 | Write 'real'",
        "coordinate real general/2 2 1/1 1 1/2 2 1/1 2 x | 4 | entry 2, but line 2 announces 1",
        "array real symmetric/2 2/1/2/2/3 | 6 | entry 4, but line 2 announces 3",
        "coordinate unsigned-integer general/2 2 1/1 1 -1 | 3 | is negative",
        "array unsigned-integer skew-symmetric/2 2/255 | 1 | cannot be skew-symmetric",
        "array real skew-symmetric/2 2/1/2/0 | 3 | must be zero",
        "array real skew-symmetric/3 3/0/1/2/0 | 6 | entry 4, but line 2 announces 3",
        "coordinate real skew-symmetric/2 2 1/1 1 1 | 3 | must be zero",
        "array complex hermitian/2 2/1 0/2 2/3 1 | 5 | must be real",
        "coordinate real symmetric/3 3 4/3 1 1/1 2 1/2 1 1/1 3 1 | 5 | (2, 1) mirrors entry (1, 2) on line 4",
      })
  void aBadLineIsRefusedWithItsNumberAndText(String text, int line, String problem)
      throws IOException {
    Path file = market(text);
    String message =
        assertFails(Kind.INVALID_INPUT, () -> MatrixMarket.readMatrix(file)).getMessage();
    assertTrue(message.contains(problem), message);
    assertTrue(message.startsWith(file + ", line " + line + ": "), message);
    assertTrue(message.endsWith("\n  " + Files.readAllLines(file).get(line - 1)), message);
  }

  static Stream<Arguments> otherFormats() {
    String tar = "A/A.mtx" + String.join("", Collections.nCopies(250, "\0")) + "ustar\0";
    return Stream.of(
        Arguments.of("A", "MATLAB 5.0 MAT-file, Platform: GLNXA64\0\1IM", "is a MAT-file"),
        Arguments.of("A", "MATLAB 7.3 MAT-file, Platform: PCWIN64\0\2IM", "is a MAT-file"),
        Arguments.of("A", "# Created by Octave 7.3.0\n# name: A\n1 1 1\n", "is a MAT-file"),
        Arguments.of("A.mat", "\0\0\0\0\2\0\0\0", "is a MAT-file"),
        Arguments.of("A", "\u0093NUMPY\1\0v\0{'descr': '<f8'}\n", "mmwrite('A.mtx', numpy.load("),
        Arguments.of("A.npz", "PK\3\4\24\0", "scipy.sparse.load_npz"),
        Arguments.of("A", "\u0089HDF\r\n\u001a\n", "is HDF5"),
        Arguments.of("A", "PAR1\25\4", "is Parquet"),
        Arguments.of("A.zip", "PK\3\4\24\0", "is an archive. Unpack"),
        Arguments.of("A.tar", tar, "is an archive. Unpack"),
        Arguments.of("A.mtx.bz2", "BZh91AY&SY\1", "is compressed. Unpack"),
        Arguments.of("A", new String(PLAIN.getBytes(UTF_16), ISO_8859_1), "Save it as UTF-8"),
        Arguments.of("A", "\177ELF\2\1\1\0", "is a binary file"),
        Arguments.of("A", "# Nodes: 3 Edges: 2\n# From\tTo\n0\t1\n1\t2\n", "like an edge list"),
        Arguments.of("A", "source,target,weight\n1,2,0.5\n", "like an edge list"),
        Arguments.of("A", "1.5 0.0\n0.0 2.5\n", "converts a table of numbers"));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("otherFormats")
  void anotherFormatIsNamedWithoutItsBytes(String name, String bytes, String advice)
      throws IOException {
    Path file = file(name, bytes.getBytes(ISO_8859_1));
    String message =
        assertFails(Kind.INVALID_INPUT, () -> MatrixMarket.readMatrix(file)).getMessage();
    assertTrue(message.contains(advice), message);
    assertFalse(message.contains("<U+"), message);
  }

  @Test
  void whatIsNotAWholeFileIsRefused() throws IOException {
    assertRefused("file is null", () -> MatrixMarket.readMatrix(null));
    assertRefused("does not exist", () -> MatrixMarket.readMatrix(folder.resolve("B.mtx")));
    assertRefused("Name the .mtx file", () -> MatrixMarket.readMatrix(folder));
    assertRefused("A.mtx is empty", () -> MatrixMarket.readMatrix(file("")));
    assertRefused("before its sizes", () -> MatrixMarket.readMatrix(file(GENERAL)));
    assertRefused(
        "after 1 of the 9000000000 entries",
        () -> MatrixMarket.readMatrix(file(GENERAL + "2 2 9000000000\n1 1 1\n")));
    byte[] whole = gzip(PLAIN);
    assertRefused(
        "A.mtx.gz is cut short or damaged after line 5",
        () -> MatrixMarket.readMatrix(file("A.mtx.gz", Arrays.copyOf(whole, whole.length - 6))));
    assertFails(
        Kind.OUT_OF_MEMORY,
        () -> MatrixMarket.readMatrix(file(GENERAL + "5000000000 5000000000 1\n1 1 1\n")));
  }
}
