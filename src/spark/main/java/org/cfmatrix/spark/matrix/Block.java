package org.cfmatrix.spark.matrix;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.sparse.RowRuns;
import org.jspecify.annotations.Nullable;

/**
 * The rows that one task multiplies: its own, and then its {@link Halo} layer by layer. A row keeps
 * its entries in the order of their labels, so it rounds alike in every block that computes it.
 */
public final class Block implements Serializable {
  private static final long serialVersionUID = 1;

  private final LabelledRows a;

  /** Element k is the end of the own rows and k layers. */
  private final int[] ends;

  /** The blocks that send entries, ascending, and where each one's entries belong. */
  private final int[] owners;

  private final int[][] places;

  private final Slice v;
  private transient @Nullable RowRuns runs;

  /** Holds A over 2 to the exponent. */
  Block(OwnRows own, Halo halo, int depth, int exponent) {
    int size = own.size();
    ends = Arrays.stream(halo.layerEnds(depth)).map(end -> size + end).toArray();
    int[] ghosts = halo.ghosts(depth);
    long[] labels = Arrays.copyOf(own.labels(), ends[depth]);
    int[] ofOwnRows = new int[own.a.labels.length];
    Arrays.setAll(ofOwnRows, row -> row - own.from);
    int[] ofHalo = new int[halo.rows.labels.length];
    Arrays.setAll(ofHalo, row -> own.rowOf(halo.rows.labels[row]) - own.from);
    for (int k = 0; k < ghosts.length; k++) {
      labels[size + k] = halo.rows.labels[ghosts[k]];
      ofHalo[ghosts[k]] = size + k;
      if (size + k < ends[1]) {
        ofOwnRows[own.rowOf(labels[size + k])] = size + k;
      }
    }
    int computed = ends[depth - 1];
    long haloEntries = Arrays.stream(ghosts, 0, computed - size).mapToLong(halo.rows::length).sum();
    a = new LabelledRows(labels, own.entries() + haloEntries, own.a.im != null);
    for (int row = 0; row < labels.length; row++) {
      a.starts[row + 1] = a.starts[row];
      if (row < size) {
        copy(own.a, own.from + row, ofOwnRows, row, exponent);
      } else if (row < computed) {
        copy(halo.rows, ghosts[row - size], ofHalo, row, exponent);
      }
    }
    SortedMap<Integer, int[]> byOwner = halo.placesByOwner(depth);
    owners = byOwner.keySet().stream().mapToInt(Integer::intValue).toArray();
    places = byOwner.values().toArray(new int[0][]);
    v = new Slice(Collections.singletonList(own.vector()));
  }

  private void copy(LabelledRows source, int sourceRow, int[] newColumns, int row, int exponent) {
    for (int at = source.starts[sourceRow]; at < source.starts[sourceRow + 1]; at++) {
      double re = exponent == 0 ? source.re[at] : Math.scalb(source.re[at], -exponent);
      double im =
          exponent == 0 ? source.imaginary(at) : Math.scalb(source.imaginary(at), -exponent);
      a.set(a.starts[row + 1]++, newColumns[source.indices[at]], re, im);
    }
  }

  /** The number of own rows. */
  public int size() {
    return ends[0];
  }

  /** The number of rows with so many layers. */
  public int end(int layers) {
    return ends[layers];
  }

  /** The vector without its layers, unless they are too few to repay a copy. */
  public Vec trimmed(Vec x) {
    return x.size() - size() > size() / 2 ? Slice.resized(x, size()) : x;
  }

  public long label(int row) {
    return a.labels[row];
  }

  /** A copy of the own rows of v. */
  public Vec vector() {
    return v.copy(0, size());
  }

  public synchronized RowRuns runs() {
    if (runs == null) {
      runs = new RowRuns(a.compressed());
    }
    return runs;
  }

  /** Writes the other blocks' entries into the layers of the vectors. */
  public void receive(List<Outbox.Message> messages, Vec... vectors) {
    for (Outbox.Message message : messages) {
      int[] targets = places[Arrays.binarySearch(owners, message.owner)];
      for (int i = 0; i < vectors.length; i++) {
        for (int p = 0; p < vectors[i].partCount(); p++) {
          double[] values = message.values[i][p];
          double[] part = vectors[i].part(p);
          for (int k = 0; k < values.length; k++) {
            part[size() + targets[k]] = values[k];
          }
        }
      }
    }
  }
}
