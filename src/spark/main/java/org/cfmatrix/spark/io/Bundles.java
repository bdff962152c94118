package org.cfmatrix.spark.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.cfmatrix.market.Role;
import org.jspecify.annotations.Nullable;

/**
 * Finds the Matrix Market file in a folder or an archive: the only one, or that which the
 * SuiteSparse collection names NAME/NAME.mtx for the matrix and NAME/NAME_b.mtx for the vector.
 */
final class Bundles {
  private static final String ENDING = "\\.mtx(\\.(gz|bz2|xz|zst))?";
  private static final int MOST_NAMES_SHOWN = 5;

  private Bundles() {}

  /** Null for a folder that has Parquet files, or no Matrix Market. */
  static @Nullable Location inFolder(Location folder, Role role) throws IOException {
    SortedMap<String, Location> files = new TreeMap<>();
    for (Location file : folder.filesBelow()) {
      if (file.path().getName().endsWith(".parquet")) {
        return null;
      }
      files.put(file.toString(), file);
    }
    return choose(folder, files, role);
  }

  static Location inArchive(Location archive, Role role) throws IOException {
    SortedMap<String, Location> files = new TreeMap<>();
    for (String name : Packing.members(archive)) {
      files.put(name, archive.member(name));
    }
    Location chosen = choose(archive, files, role);
    if (chosen == null) {
      throw archive.refusal(
          ("holds no .mtx file, only " + someOf(files) + ".")
              + " From SuiteSparse, download the Matrix Market form.");
    }
    return chosen;
  }

  private static @Nullable Location choose(
      Location bundle, SortedMap<String, Location> files, Role role) {
    SortedMap<String, Location> candidates = new TreeMap<>(files);
    // macOS adds a hidden ._NAME for each file.
    candidates.keySet().removeIf(name -> !name.matches("(?is)(.*/)?[^./][^/]*" + ENDING));
    if (candidates.size() <= 1) {
      return candidates.isEmpty() ? null : candidates.get(candidates.firstKey());
    }
    String usual = "(?s)(.*/)?([^/]+)/\\2" + (role == Role.VECTOR ? "_b" : "") + ENDING;
    SortedMap<String, Location> named = new TreeMap<>(candidates);
    named.keySet().removeIf(name -> !name.matches(usual));
    if (named.size() != 1) {
      throw bundle.refusal(
          ("holds several .mtx files: " + someOf(candidates) + ". ")
              + (Packing.isArchive(bundle) ? "Unpack it, and name" : "Name")
              + (" that of the " + role + "."));
    }
    return named.get(named.firstKey());
  }

  private static String someOf(Map<String, Location> files) {
    List<String> names = new ArrayList<>(files.keySet());
    return names.size() <= MOST_NAMES_SHOWN
        ? names.toString()
        : names.subList(0, MOST_NAMES_SHOWN) + " and more";
  }
}
