package org.cfmatrix.spark.matrix;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.cfmatrix.error.CFMatrixException;
import scala.Tuple2;

/** Says which block owns a row: each has a range of the 64-bit labels. */
final class RowRanges implements Serializable {
  private static final long serialVersionUID = 1;

  /** The least label of each block but the first. */
  private final long[] starts;

  RowRanges(long[] starts) {
    this.starts = starts;
  }

  int count() {
    return starts.length + 1;
  }

  int owner(long label) {
    int found = Arrays.binarySearch(starts, label);
    return found >= 0 ? found + 1 : -found - 1;
  }

  /** The same, and quicker if the guess is right. */
  private int owner(long label, int guess) {
    return owns(guess, label) ? guess : owner(label);
  }

  boolean owns(int block, long label) {
    return (block == 0 || label >= starts[block - 1])
        && (block == starts.length || label < starts[block]);
  }

  /** For each owner, the places of its labels in the array, ascending. */
  SortedMap<Integer, int[]> placesByOwner(long[] labels) {
    Map<Integer, IntStream.Builder> builders = new HashMap<>();
    for (int i = 0; i < labels.length; i++) {
      builders.computeIfAbsent(owner(labels[i]), block -> IntStream.builder()).add(i);
    }
    SortedMap<Integer, int[]> places = new TreeMap<>();
    builders.forEach((block, builder) -> places.put(block, builder.build().toArray()));
    return places;
  }

  /** Sends each entry to the owners of its row and of its column. */
  Iterator<Tuple2<Integer, Entries>> scatter(Entries batch) {
    if (batch.fault != null) {
      throw CFMatrixException.invalidInput(batch.fault);
    }
    int[] ofRows = new int[batch.size];
    int[] ofColumns = new int[batch.size];
    int[] counts = new int[count()];
    for (int at = 0; at < batch.size; at++) {
      ofRows[at] = owner(batch.rows[at], at == 0 ? 0 : ofRows[at - 1]);
      ofColumns[at] = owner(batch.columns[at], ofRows[at]);
      counts[ofRows[at]]++;
      counts[ofColumns[at]] += ofColumns[at] == ofRows[at] ? 0 : 1;
    }
    boolean complex = batch.isComplex();
    Entries[] pieces = new Entries[count()];
    List<Tuple2<Integer, Entries>> messages = new ArrayList<>();
    for (int block = 0; block < pieces.length; block++) {
      if (counts[block] > 0) {
        pieces[block] = new Entries(batch.ofVector, counts[block], complex);
        messages.add(new Tuple2<>(block, pieces[block]));
      }
    }
    for (int at = 0; at < batch.size; at++) {
      long row = batch.rows[at];
      long column = batch.columns[at];
      pieces[ofRows[at]].add(row, column, batch.re[at], batch.imaginary(at));
      if (ofColumns[at] != ofRows[at]) {
        pieces[ofColumns[at]].add(row, column, batch.re[at], batch.imaginary(at));
      }
    }
    return messages.iterator();
  }
}
