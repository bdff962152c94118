package org.cfmatrix.spark.matrix;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.sparse.Compressed;
import org.jspecify.annotations.Nullable;

/** The entries of A whose row or column a block owns, and its part of v. Labels ascend. */
public final class OwnRows implements Serializable {
  private static final long serialVersionUID = 1;

  final int block;
  final LabelledRows a;

  /** The block's own rows among those of {@link #a}. */
  final int from;

  final int to;

  private final double[] vRe;
  private final double @Nullable [] vIm;

  OwnRows(
      int block,
      RowRanges ranges,
      Iterator<Entries> received,
      boolean complexMatrix,
      boolean complexVector) {
    this.block = block;
    List<Entries> matrix = new ArrayList<>();
    List<Entries> vector = new ArrayList<>();
    List<long[]> labels = new ArrayList<>();
    while (received.hasNext()) {
      Entries piece = received.next();
      (piece.ofVector ? vector : matrix).add(piece);
      labels.add(piece.rows);
      labels.add(piece.columns);
    }
    LabelIndex index = new LabelIndex(labels);
    a = LabelledRows.assemble(index, matrix, complexMatrix);
    from = (int) Arrays.stream(a.labels).filter(label -> ranges.owner(label) < block).count();
    to = from + (int) Arrays.stream(a.labels).filter(label -> ranges.owns(block, label)).count();

    LabelledRows diagonal = LabelledRows.assemble(index, vector, complexVector);
    vRe = new double[size()];
    vIm = complexVector ? new double[size()] : null;
    for (int i = from; i < to; i++) {
      if (diagonal.length(i) > 0) {
        vRe[i - from] = diagonal.re[diagonal.starts[i]];
        if (vIm != null) {
          vIm[i - from] = diagonal.imaginary(diagonal.starts[i]);
        }
      }
    }
  }

  /** The same part of v, with another matrix on the same labels. */
  OwnRows(OwnRows own, Compressed matrix) {
    block = own.block;
    a = new LabelledRows(own.a, matrix);
    from = own.from;
    to = own.to;
    vRe = own.vRe;
    vIm = own.vIm;
  }

  int size() {
    return to - from;
  }

  int entries() {
    return a.starts[to] - a.starts[from];
  }

  boolean isOwn(int row) {
    return row >= from && row < to;
  }

  /** The row of a label that occurs here. */
  int rowOf(long label) {
    return Arrays.binarySearch(a.labels, label);
  }

  long[] labels() {
    return Arrays.copyOfRange(a.labels, from, to);
  }

  /** Not to be changed. */
  public Vec vector() {
    return Vec.wrap(vRe, vIm);
  }

  /** All of A, if this is the only block. Not to be changed. */
  public Compressed rows() {
    return a.compressed();
  }

  /** Throws if duplicates have added up to more than a double holds. */
  public void requireFinite() {
    if (!Double.isFinite(Vec.wrap(a.re, a.im).largest())) {
      throw overflow("A");
    }
    if (!Double.isFinite(vector().largest())) {
      throw overflow("v");
    }
  }

  static CFMatrixException overflow(String name) {
    return new CFMatrixException(
        CFMatrixException.Kind.OVERFLOW,
        "Entries of " + name + " add up to more than 1.8e308, the largest double. Scale it.");
  }

  /** The rows of other blocks that a product with the own rows reads. */
  long[] neighbours() {
    BitSet read = new BitSet();
    for (int at = a.starts[from]; at < a.starts[to]; at++) {
      if (!isOwn(a.indices[at])) {
        read.set(a.indices[at]);
      }
    }
    return read.stream().mapToLong(row -> a.labels[row]).toArray();
  }
}
