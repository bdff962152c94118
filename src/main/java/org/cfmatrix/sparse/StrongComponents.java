package org.cfmatrix.sparse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The diagonal blocks of a matrix's block triangular form: the strongly connected components of its
 * graph, by Tarjan's depth-first search, the method of Davis's BTF.
 */
public final class StrongComponents {
  /** The rows of each block. */
  public final List<int[]> blocks = new ArrayList<>();

  /** For each row, its block. */
  public final int[] blockOf;

  private final Compressed a;

  /** For each row, the time of its discovery, from 1, and the earliest that it reaches. */
  private final int[] discovered;

  private final int[] lowest;

  /** The rows that are discovered but in no block yet. */
  private final int[] open;

  private int openCount;
  private int time;

  public StrongComponents(Compressed a) {
    this.a = a;
    blockOf = new int[a.size];
    discovered = new int[a.size];
    lowest = new int[a.size];
    open = new int[a.size];
    Arrays.fill(blockOf, -1);
    int[] path = new int[a.size];
    int[] next = Arrays.copyOf(a.starts, a.size);
    for (int root = 0; root < a.size; root++) {
      if (discovered[root] == 0) {
        search(root, path, next);
      }
    }
  }

  /** The parts that no entry of either matrix joins, in either direction. */
  public static StrongComponents ofUndirected(Compressed a, Compressed b) {
    Compressed both = a.plus(b);
    return new StrongComponents(both.plus(both.transpose()));
  }

  /** The mean number of rows that a row reaches, itself included. It takes a bit for each. */
  public double meanReach() {
    // A block comes after all that it depends on.
    List<BitSet> reached = new ArrayList<>();
    double sum = 0;
    for (int[] rows : blocks) {
      BitSet own = new BitSet();
      reached.add(own);
      for (int i : rows) {
        own.set(i);
        for (int at = a.starts[i]; at < a.starts[i + 1]; at++) {
          own.or(reached.get(blockOf[a.indices[at]]));
        }
      }
      sum += (double) rows.length * own.cardinality();
    }
    return sum / a.size;
  }

  private void search(int root, int[] path, int[] next) {
    path[0] = discover(root);
    for (int depth = 0; depth >= 0; ) {
      int i = path[depth];
      if (next[i] < a.starts[i + 1]) {
        int j = a.indices[next[i]++];
        if (discovered[j] == 0) {
          path[++depth] = discover(j);
        } else if (blockOf[j] < 0) {
          lowest[i] = Math.min(lowest[i], discovered[j]);
        }
      } else {
        if (lowest[i] == discovered[i]) {
          closeBlock(i);
        }
        if (--depth >= 0) {
          lowest[path[depth]] = Math.min(lowest[path[depth]], lowest[i]);
        }
      }
    }
  }

  private int discover(int i) {
    discovered[i] = ++time;
    lowest[i] = time;
    open[openCount++] = i;
    return i;
  }

  private void closeBlock(int first) {
    int end = openCount;
    do {
      blockOf[open[--openCount]] = blocks.size();
    } while (open[openCount] != first);
    int[] block = Arrays.copyOfRange(open, openCount, end);
    Arrays.sort(block);
    blocks.add(block);
  }
}
