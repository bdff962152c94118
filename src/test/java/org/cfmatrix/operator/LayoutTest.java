package org.cfmatrix.operator;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.sparse.Compressed;
import org.cfmatrix.sparse.RowRuns;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sliced and renumbered rows give the bits of the plain product. */
class LayoutTest {
  private static final int PRODUCTS = 30;

  /** A chain of cliques, whose unknowns are in order or scattered, with a hub and empty rows. */
  private static SparseMatrix irregular(int size, boolean complex, boolean scattered) {
    Random random = new Random(1);
    List<Integer> place = new ArrayList<>();
    IntStream.range(0, size).forEach(place::add);
    if (scattered) {
      Collections.shuffle(place, random);
    }
    int[][] rows = new int[size][];
    for (int i = 0; i < size; i++) {
      int count = i == 5 ? 300 : i % 97 == 0 ? 0 : 6 + random.nextInt(12);
      int reach = i == 5 ? 1000 : 40;
      rows[place.get(i)] =
          random
              .ints(count, Math.max(0, i - reach), Math.min(size, i + reach))
              .map(place::get)
              .distinct()
              .sorted()
              .toArray();
    }
    int[] starts = new int[size + 1];
    for (int i = 0; i < size; i++) {
      starts[i + 1] = starts[i] + rows[i].length;
    }
    int[] indices = Arrays.stream(rows).flatMapToInt(Arrays::stream).toArray();
    double[] im = complex ? random.doubles(indices.length).toArray() : null;
    return SparseMatrix.ofRows(
        new Compressed(size, starts, indices, random.doubles(indices.length).toArray(), im));
  }

  @ParameterizedTest
  @CsvSource({
    "9001, false, false",
    "9001, true, false",
    "150003, false, true",
    "150003, true, true"
  })
  void everyProductHasTheSameBits(int size, boolean complex, boolean scattered) {
    SparseMatrix a = irregular(size, complex, scattered);
    Vec x = Vec.random(size, true, 1);
    Vec first = x.zerosLike();
    Vec accurate = x.zerosLike();
    try (Threads threads = new Threads(2)) {
      a.multiply(x, first, threads);
      a.multiplyAccurately(x, accurate, threads);
      for (int count = 0; count < PRODUCTS; count++) {
        Vec y = Vec.random(size, true, 2);
        a.multiply(x, y, threads);
        assertArrayEquals(first.part(0), y.part(0));
        assertArrayEquals(first.part(1), y.part(1));
      }
    }
    accurate.add(-1, 0, first);
    assertTrue(accurate.norm() < 1e-15 * first.norm());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void onlyScatteredRowsAreRenumbered(boolean scattered) {
    Layout layout = new Layout(new RowRuns(irregular(150_003, false, scattered).rows));
    int changes = 0;
    try (Threads threads = new Threads(1)) {
      for (int count = 1; count <= PRODUCTS; count++) {
        Layout next = layout.forProduct(count, threads);
        changes += next.equals(layout) ? 0 : 1;
        layout = next;
      }
    }
    assertEquals(scattered ? 2 : 1, changes);
  }
}
