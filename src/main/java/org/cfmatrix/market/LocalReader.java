package org.cfmatrix.market;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.market.Header.Field;
import org.cfmatrix.market.Header.Symmetry;
import org.cfmatrix.sparse.Compressed;

/** Reads a whole local file into memory. */
public final class LocalReader {
  private LocalReader() {}

  /** The compressed columns of a matrix. A vector comes as the first column of one. */
  public static Compressed read(Path file, Role role) {
    if (!Files.isRegularFile(file)) {
      throw CFMatrixException.invalidInput(
          Files.exists(file)
              ? file + " is not a regular file. Name the .mtx file of the " + role + "."
              : file + " does not exist. Check the path of the " + role + ".");
    }
    try (Lines head = new LocalLines(file);
        Lines body = new LocalLines(file)) {
      Header header = Header.read(head, role);
      EntryParser entry = new EntryParser(body, header, 0);
      Triplets triplets = new Triplets(header.size(), header.field == Field.COMPLEX);
      Symmetry symmetry = header.symmetry;
      while (entry.next()) {
        if (role == Role.VECTOR) {
          triplets.add(Math.max(entry.row, entry.column), 1, entry.real, entry.imaginary);
          continue;
        }
        triplets.add(entry.row, entry.column, entry.real, entry.imaginary);
        if (symmetry != Symmetry.GENERAL && entry.row != entry.column) {
          triplets.add(
              entry.column,
              entry.row,
              symmetry.realSign * entry.real,
              symmetry.imaginarySign * entry.imaginary);
        }
      }
      Summary summary = entry.summary();
      summary.check(file.toString(), header);
      if (summary.mayHoldMirrorImages(header)) {
        refuseMirrorImages(file, header);
      }
      return triplets.toColumns();
    } catch (IOException e) {
      throw Lines.unreadable(file.toString(), e);
    }
  }

  private static void refuseMirrorImages(Path file, Header header) throws IOException {
    Map<Long, Long> lineOfPlace = new HashMap<>();
    try (Lines lines = new LocalLines(file)) {
      for (EntryParser entry = new EntryParser(lines, header, 0); entry.next(); ) {
        Long earlier = lineOfPlace.get(entry.column * header.size() + entry.row);
        if (earlier != null && entry.row != entry.column) {
          throw CFMatrixException.invalidInput(
              lines.fault(header.mirrorImage(entry.row, entry.column, earlier)));
        }
        lineOfPlace.putIfAbsent(entry.row * header.size() + entry.column, lines.number());
      }
    }
  }
}
