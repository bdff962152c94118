package org.cfmatrix.spark.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorOutputStream;
import org.cfmatrix.market.Role;
import org.cfmatrix.spark.testing.EverySpark;
import org.junit.jupiter.api.Test;

/** Compressed files, folders and archives. Each Spark brings its own Commons Compress. */
@EverySpark
class PackedFilesTest extends FileTestBase {
  private static final String MATRIX = GENERAL + "2 2 2\n1 1 1.5\n2 1 -2\n";
  private static final String ENTRIES = "{1,1=1.5, 2,1=-2.0}";

  /** Names and contents, as the SuiteSparse collection has them after a stay on a Mac. */
  private static final String[] COLLECTION = {
    "bus/._bus.mtx",
    "\0\5\26\7",
    "bus/bus_coord.mtx",
    ARRAY + "2 2\n1\n2\n3\n4\n",
    "bus/bus_b.mtx",
    ARRAY + "2 1\n7\n8\n",
    "bus/bus.mtx",
    MATRIX,
    "bus/bus_nodename.txt",
    "a\nb\n"
  };

  private static byte[] tar(String... namesAndTexts) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (TarArchiveOutputStream out = new TarArchiveOutputStream(bytes)) {
      for (int k = 0; k < namesAndTexts.length; k += 2) {
        TarArchiveEntry entry = new TarArchiveEntry(namesAndTexts[k]);
        entry.setSize(namesAndTexts[k + 1].length());
        out.putArchiveEntry(entry);
        out.write(namesAndTexts[k + 1].getBytes(UTF_8));
        out.closeArchiveEntry();
      }
    }
    return bytes.toByteArray();
  }

  private static byte[] zip(String... namesAndTexts) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes)) {
      out.setLevel(0);
      for (int k = 0; k < namesAndTexts.length; k += 2) {
        out.putNextEntry(new ZipEntry(namesAndTexts[k]));
        out.write(namesAndTexts[k + 1].getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  /** One stream for each part, as parallel compressors write them. */
  private static byte[] bzip2(String... parts) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (String part : parts) {
      try (OutputStream out = new BZip2CompressorOutputStream(bytes)) {
        out.write(part.getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  @Test
  void compressedFilesAreKnownByTheirContent() throws IOException {
    ByteArrayOutputStream xz = new ByteArrayOutputStream();
    try (OutputStream out = new XZCompressorOutputStream(xz)) {
      out.write(MATRIX.getBytes(UTF_8));
    }
    byte[][] files = {bzip2(MATRIX.substring(0, 55), MATRIX.substring(55)), xz.toByteArray()};
    for (byte[] bytes : files) {
      assertEquals(ENTRIES, entries(read(file("A", bytes), Role.MATRIX)));
    }
    assertEquals("{1=7.0, 2=8.0}", entries(read(file("v.bz2", bzip2("7\n8\n")), Role.VECTOR)));
  }

  @Test
  void aSuiteSparseFolderOrArchiveGivesItsMatrixAndItsRightHandSide() throws IOException {
    for (int k = 0; k < COLLECTION.length; k += 2) {
      file(COLLECTION[k], COLLECTION[k + 1]);
    }
    Location[] bundles = {
      at("bus"), file("bus.tar.gz", gzip(tar(COLLECTION))), file("Bus.ZIP", zip(COLLECTION))
    };
    for (Location bundle : bundles) {
      assertEquals(ENTRIES, entries(read(bundle, Role.MATRIX)));
      assertEquals("{1=7.0, 2=8.0}", entries(read(bundle, Role.VECTOR)));
    }
  }

  @Test
  void theOnlyMatrixMarketFileMayHaveAnyName() throws IOException {
    Location archive =
        file("data.tar", tar("README", "Hello", "x/A.mtx", GENERAL + "2 2 1\n3 1 1"));
    assertRefused(() -> read(archive, Role.MATRIX), "x/A.mtx in " + archive + ", line 3: row 3");
    file("data/A.mtx.gz", gzip(MATRIX));
    assertEquals(ENTRIES, entries(read(at("data"), Role.MATRIX)));
  }

  @Test
  void noFileIsGuessed() throws IOException {
    Location two = file("two.zip", zip("a/a.mtx", MATRIX, "b/b.mtx", MATRIX));
    assertRefused(() -> read(two, Role.MATRIX), "several .mtx files: [a/a.mtx, b/b.mtx]. Unpack");
    Location other = file("bus.tgz", gzip(tar("bus/bus.rb", "Rutherford-Boeing")));
    assertRefused(() -> read(other, Role.MATRIX), "holds no .mtx file, only [bus/bus.rb]");
    Location arrays = file("A.npz", zip("data.npy", "numbers"));
    assertRefused(() -> read(arrays, Role.MATRIX), "is a NumPy archive", "load_npz");
  }

  @Test
  void damageIsNoticed() throws IOException {
    byte[] zip = zip("A.mtx", MATRIX);
    int digit = new String(zip, ISO_8859_1).indexOf("1.5");
    zip[digit] = '2';
    byte[] tar = gzip(tar(COLLECTION));
    tar[tar.length - 6] ^= 1;
    byte[] bzip2 = bzip2(MATRIX);
    Location[] files = {
      file("A.zip", zip), file("A.tar.gz", tar), file("A.bz2", Arrays.copyOf(bzip2, 40))
    };
    for (Location file : files) {
      assertRefused(
          () -> read(file, Role.MATRIX), file + " cannot be read. Check that it is whole");
    }
    byte[] column = gzip(ARRAY + "100000 1\n" + new String(new char[100_000]).replace("\0", "1\n"));
    Location cut = file("v.gz", Arrays.copyOf(column, column.length - 6));
    assertRefused(() -> read(cut, Role.VECTOR), "v.gz is cut short or damaged after line");
  }
}
