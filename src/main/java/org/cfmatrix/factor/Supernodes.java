package org.cfmatrix.factor;

import java.util.Arrays;
import org.cfmatrix.runtime.ShortRanges;

/**
 * The assembly tree: groups of consecutive columns that are eliminated in one dense front, in
 * postorder. A child joins its parent where that stores few zeros, as in Ashcraft and Grimes, "The
 * influence of relaxed supernode partitions on the multifrontal method", 1989.
 */
final class Supernodes {
  /** A front of its own costs about as much as so many entries. */
  private static final double FREE_ZEROS = 24;

  private static final double SHARE_OF_ZEROS = 0.04;

  final int count;

  /** The row of the matrix for each column of the factor. */
  final int[] order;

  /** The first column of each, and one more for the end. */
  final int[] firsts;

  /** The rows of each front beside those of its own columns. */
  final int[] updates;

  /** The count for a root. */
  final int[] parent;

  /** The latest child, and the one before each; -1 if there is none. */
  final int[] lastChild;

  final int[] previousSibling;

  Supernodes(EliminationTree tree) {
    int size = tree.order.length;
    int[] columns = new int[size];
    boolean[] joins = amalgamate(tree, columns);
    int[] nodeOf = new int[size + 1];
    int nodes = 0;
    for (int j = 0; j < size; j++) {
      nodeOf[j] = joins[j] ? -1 : nodes++;
    }
    count = nodes;
    nodeOf[size] = count;
    order = new int[size];
    firsts = new int[count + 1];
    updates = new int[count];
    parent = new int[count];
    lastChild = new int[count + 1];
    previousSibling = new int[count];
    int[] ends = new int[count];
    firsts[count] = size;
    for (int j = size - 1; j >= 0; j--) {
      int node = joins[j] ? nodeOf[tree.parent[j]] : nodeOf[j];
      nodeOf[j] = node;
      if (!joins[j]) {
        ends[node] = firsts[node + 1];
        firsts[node] = ends[node] - columns[j];
        updates[node] = tree.counts[j] - 1;
        parent[node] = nodeOf[tree.parent[j]];
      }
      order[--ends[node]] = tree.order[j];
    }
    linkChildren(parent, lastChild, previousSibling);
  }

  private static void linkChildren(int[] parents, int[] last, int[] previous) {
    Arrays.fill(last, -1);
    for (int j = 0; j < parents.length; j++) {
      previous[j] = last[parents[j]];
      last[parents[j]] = j;
    }
  }

  /** Tells which columns join their parents, and counts the columns that each then stands for. */
  private static boolean[] amalgamate(EliminationTree tree, int[] columns) {
    int size = columns.length;
    int[] last = new int[size + 1];
    int[] previous = new int[size];
    linkChildren(tree.parent, last, previous);
    boolean[] joins = new boolean[size];
    double[] zeros = new double[size];
    ShortRanges.forEach(
        size,
        (from, to) -> {
          for (int j = from; j < to; j++) {
            int longest = last[j];
            for (int child = longest; child >= 0; child = previous[child]) {
              longest = tree.counts[child] > tree.counts[longest] ? child : longest;
            }
            columns[j] = 1;
            if (longest >= 0) {
              joins[longest] = join(tree, longest, columns, zeros);
            }
            for (int child = last[j]; child >= 0; child = previous[child]) {
              joins[child] |= child != longest && join(tree, child, columns, zeros);
            }
          }
        });
    return joins;
  }

  private static boolean join(EliminationTree tree, int child, int[] columns, double[] zeros) {
    int j = tree.parent[child];
    double added = (double) columns[child] * (columns[j] + tree.counts[j] - tree.counts[child]);
    double total = zeros[j] + zeros[child] + added;
    double entries = entries(columns[j] + columns[child], tree.counts[j] - 1);
    boolean joins = added == 0 || total <= FREE_ZEROS + SHARE_OF_ZEROS * entries;
    if (joins) {
      columns[j] += columns[child];
      zeros[j] = total;
    }
    return joins;
  }

  /** The entries of a trapezoid of so many columns, above so many further rows. */
  static double entries(double columns, double rows) {
    return columns * (rows + (columns + 1) / 2);
  }

  int columns(int node) {
    return firsts[node + 1] - firsts[node];
  }

  double entries(int node) {
    return entries(columns(node), updates[node]);
  }
}
