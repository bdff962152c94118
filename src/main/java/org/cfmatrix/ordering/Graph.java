package org.cfmatrix.ordering;

import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.ShortRanges;
import org.cfmatrix.sparse.Compressed;

/** An undirected graph without loops. The neighbours of a vertex stand in any order. */
public final class Graph {
  public final int size;
  public final int[] starts;
  public final int[] neighbours;

  /** Shares the arrays. */
  public Graph(int size, int[] starts, int[] neighbours) {
    this.size = size;
    this.starts = starts;
    this.neighbours = neighbours;
  }

  /**
   * The graph of A + A'.
   *
   * @param columns the transpose of the rows; the rows themselves if their pattern is symmetric
   * @param blockOf leaves out the edges between vertices that differ in it
   */
  public static Graph of(Compressed rows, Compressed columns, int[] blockOf) {
    double room = rows.entries() * (rows.equals(columns) ? 1.0 : 2.0);
    Heap.require(4 * (room + rows.size), "Ordering the matrix");
    int[] starts = new int[rows.size + 1];
    int[] neighbours = new int[Heap.arrayLength(room, "Ordering the matrix")];
    Graph graph = new Graph(rows.size, starts, neighbours);
    ShortRanges.forEach(rows.size, (from, to) -> graph.merge(rows, columns, blockOf, from, to));
    return graph;
  }

  /** The edges that leave each row, without a copy; they serve a search, loops and all. */
  public static Graph ofRows(Compressed rows) {
    return new Graph(rows.size, rows.starts, rows.indices);
  }

  private void merge(Compressed rows, Compressed columns, int[] blockOf, int from, int to) {
    int end = starts[from];
    for (int i = from; i < to; i++) {
      int a = rows.starts[i];
      int b = columns.starts[i];
      while (a < rows.starts[i + 1] || b < columns.starts[i + 1]) {
        int inRow = a < rows.starts[i + 1] ? rows.indices[a] : size;
        int inColumn = b < columns.starts[i + 1] ? columns.indices[b] : size;
        int j = inRow < inColumn ? inRow : inColumn;
        a += inRow == j ? 1 : 0;
        b += inColumn == j ? 1 : 0;
        if (j != i && blockOf[j] == blockOf[i]) {
          neighbours[end++] = j;
        }
      }
      starts[i + 1] = end;
    }
  }

  /** Twice the number of edges. */
  public int entries() {
    return starts[size];
  }

  int degree(int vertex) {
    return starts[vertex + 1] - starts[vertex];
  }

  /**
   * The graph on some of the vertices, numbered in their order.
   *
   * @param placeOf the new number of each vertex; -1 if it is left out
   */
  Graph induced(int[] vertices, int[] placeOf) {
    int room = 0;
    for (int vertex : vertices) {
      room += degree(vertex);
    }
    int[] newStarts = new int[vertices.length + 1];
    int[] newNeighbours = new int[room];
    int end = 0;
    for (int k = 0; k < vertices.length; k++) {
      for (int at = starts[vertices[k]]; at < starts[vertices[k] + 1]; at++) {
        if (placeOf[neighbours[at]] >= 0) {
          newNeighbours[end++] = placeOf[neighbours[at]];
        }
      }
      newStarts[k + 1] = end;
    }
    return new Graph(vertices.length, newStarts, newNeighbours);
  }

  public static int[] inverse(int[] permutation) {
    int[] inverse = new int[permutation.length];
    for (int k = 0; k < permutation.length; k++) {
      inverse[permutation[k]] = k;
    }
    return inverse;
  }
}
