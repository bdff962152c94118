package org.cfmatrix.spark.io;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.compressors.CompressorException;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** Compressed files and archives. */
final class Packing {
  private static final String ZIP = "(?is).*\\.zip";
  private static final String TAR = "(?is).*\\.(tar(\\.(gz|bz2|xz|zst))?|tgz|tbz2?|txz)";

  private Packing() {}

  static boolean isArchive(Location file) {
    return file.path().getName().matches(ZIP + "|" + TAR);
  }

  /** Reads the whole archive, and so verifies its checksums. */
  static List<String> members(Location archive) throws IOException {
    List<String> names = new ArrayList<>();
    try (InputStream raw = archive.fileSystem().open(archive.path());
        InputStream whole = decompressed(new BufferedInputStream(raw))) {
      InputStream members = asArchive(archive, whole);
      for (String name = nextMember(members); name != null; name = nextMember(members)) {
        names.add(name);
      }
      IOUtils.consume(whole);
    }
    return names;
  }

  /** The content of the file or of its member; the stream itself if nothing is packed. */
  static InputStream unpack(Location file, InputStream buffered) throws IOException {
    InputStream whole = decompressed(buffered);
    if (file.member == null) {
      return whole;
    }
    InputStream members = asArchive(file, whole);
    for (String name = nextMember(members); name != null; name = nextMember(members)) {
      if (name.equals(file.member)) {
        return decompressed(new BufferedInputStream(members));
      }
    }
    throw new IOException("The archive has changed.");
  }

  private static InputStream decompressed(InputStream buffered) throws IOException {
    try {
      // Parallel compressors write several streams in a row.
      return new CompressorStreamFactory(true).createCompressorInputStream(buffered);
    } catch (CompressorException e) {
      if (e.getCause() != null) {
        throw new IOException(e.getCause().toString(), e);
      }
      return buffered;
    }
  }

  /** The JDK's reader of ZIP, since that of Commons Compress ignores the checksums. */
  private static InputStream asArchive(Location file, InputStream whole) {
    return file.path().getName().matches(ZIP)
        ? new ZipInputStream(whole)
        : new TarArchiveInputStream(whole);
  }

  private static @Nullable String nextMember(InputStream members) throws IOException {
    if (members instanceof ZipInputStream) {
      ZipEntry entry = ((ZipInputStream) members).getNextEntry();
      return entry == null ? null : entry.getName();
    }
    ArchiveEntry entry = ((TarArchiveInputStream) members).getNextEntry();
    return entry == null ? null : entry.getName();
  }
}
