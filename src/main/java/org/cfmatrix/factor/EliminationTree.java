package org.cfmatrix.factor;

import java.util.Arrays;
import org.cfmatrix.ordering.Graph;
import org.cfmatrix.runtime.ShortRanges;
import org.cfmatrix.runtime.Threads;

/**
 * The elimination tree of a graph in a given order, renumbered in postorder, with the entries in
 * each column of the Cholesky factor. The counts take nearly linear time, by the method of Gilbert,
 * Ng and Peyton, "An efficient algorithm to compute row and column counts for sparse Cholesky
 * factorization", 1994.
 */
final class EliminationTree {
  /** The vertex of each column. */
  final int[] order;

  /** The size of the graph for a root. */
  final int[] parent;

  final int[] counts;

  /** The multiply-adds of a Cholesky factorisation. */
  final double operations;

  private final Graph graph;

  /** The trees stand in the order of their blocks, none of which may have an edge to another. */
  EliminationTree(Graph graph, int[] givenOrder, int[] blockOf, Threads threads) {
    this.graph = graph;
    int size = graph.size;
    int[] givenParent = parents(givenOrder);
    threads.checkInterruption();
    int[] descendants = new int[size + 1];
    for (int j = 0; j < size; j++) {
      descendants[givenParent[j]] += ++descendants[j];
    }
    int[] place = postorder(givenOrder, givenParent, descendants, blockOf);
    order = new int[size];
    parent = new int[size];
    int[] firstDescendant = new int[size];
    for (int j = 0; j < size; j++) {
      order[place[j]] = givenOrder[j];
      parent[place[j]] = place[givenParent[j]];
      firstDescendant[place[j]] = place[j] + 1 - descendants[j];
    }
    counts = new int[size + 1];
    countColumns(firstDescendant);
    double squares = 0;
    for (int j = 0; j < size; j++) {
      counts[parent[j]] += counts[j];
      squares += (double) counts[j] * counts[j];
    }
    operations = squares / 2;
  }

  /** Liu's algorithm, with path compression. */
  private int[] parents(int[] vertices) {
    int size = graph.size;
    int[] columnOf = Graph.inverse(vertices);
    int[] parents = new int[size];
    int[] ancestors = new int[size];
    ShortRanges.forEach(
        size,
        (from, to) -> {
          for (int j = from; j < to; j++) {
            parents[j] = size;
            ancestors[j] = size;
            for (int at = graph.starts[vertices[j]]; at < graph.starts[vertices[j] + 1]; at++) {
              for (int i = columnOf[graph.neighbours[at]], above; i < j; i = above) {
                above = ancestors[i];
                ancestors[i] = j;
                if (above == size) {
                  parents[i] = j;
                }
              }
            }
          }
        });
    return parents;
  }

  /**
   * Each column takes the last place of its subtree's range, and deals the rest to its children.
   */
  private int[] postorder(int[] vertices, int[] parents, int[] descendants, int[] blockOf) {
    int size = graph.size;
    int[] blockEnds = new int[size];
    for (int block : blockOf) {
      blockEnds[block]++;
    }
    for (int block = 1; block < size; block++) {
      blockEnds[block] += blockEnds[block - 1];
    }
    int[] place = new int[size + 1];
    int[] ends = new int[size];
    place[size] = size;
    for (int j = size - 1; j >= 0; j--) {
      int[] ranges = parents[j] == size ? blockEnds : ends;
      int range = parents[j] == size ? blockOf[vertices[j]] : parents[j];
      place[j] = ranges[range] - 1;
      ranges[range] -= descendants[j];
      ends[j] = place[j];
    }
    return place;
  }

  /**
   * Leaves terms whose sum over a subtree is the count of its root. Row i of the factor is a
   * subtree of its own, which adds 1 at each of its leaves, and takes 1 where two of their paths
   * meet and above i.
   */
  private void countColumns(int[] firstDescendant) {
    int size = graph.size;
    int[] columnOf = Graph.inverse(order);
    int[] lastNeighbour = new int[size];
    Arrays.fill(lastNeighbour, -1);
    int[] sets = new int[size + 1];
    Arrays.fill(sets, -1);
    ShortRanges.forEach(
        size,
        (from, to) -> {
          for (int j = from; j < to; j++) {
            counts[j] += firstDescendant[j] == j ? 1 : 0;
            counts[parent[j]]--;
            for (int at = graph.starts[order[j]]; at < graph.starts[order[j] + 1]; at++) {
              int i = columnOf[graph.neighbours[at]];
              if (i > j) {
                int last = lastNeighbour[i];
                lastNeighbour[i] = j;
                if (last < firstDescendant[j]) {
                  counts[j]++;
                  counts[last < 0 ? size : representative(sets, last)]--;
                }
              }
            }
            sets[j] = parent[j];
          }
        });
  }

  private static int representative(int[] sets, int member) {
    int root = member;
    while (sets[root] >= 0) {
      root = sets[root];
    }
    for (int i = member, above; i != root; i = above) {
      above = sets[i];
      sets[i] = root;
    }
    return root;
  }
}
