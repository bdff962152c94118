package org.cfmatrix.factor;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import org.cfmatrix.ordering.Graph;
import org.cfmatrix.ordering.NestedDissection;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.sparse.Compressed;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OrderingTest {
  private static final Threads ONE = new Threads(1);

  private static EliminationTree tree(Patterns a, boolean thorough) {
    Compressed rows = a.rows();
    int[] blocks = new int[a.size];
    Graph graph = Graph.of(rows, rows, blocks);
    int[] order = NestedDissection.order(graph, thorough, ONE);
    assertArrayEquals(IntStream.range(0, a.size).toArray(), IntStream.of(order).sorted().toArray());
    return new EliminationTree(graph, order, blocks, ONE);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theCountsAreThoseOfEliminationByHand(boolean thorough) {
    for (int seed = 0; seed < 100; seed++) {
      Random random = new Random(seed * 7919L);
      Patterns a = new Patterns(1 + random.nextInt(900));
      int[][] edges = Patterns.randomEdges(a.size, random);
      for (int[] edge : edges) {
        a.connect(edge[0], edge[1]);
      }
      EliminationTree tree = tree(a, thorough);
      int[] place = Graph.inverse(tree.order);
      BitSet[] columns =
          IntStream.rangeClosed(0, a.size).mapToObj(j -> new BitSet()).toArray(BitSet[]::new);
      for (int[] edge : edges) {
        columns[place[edge[0]]].set(place[edge[1]]);
        columns[place[edge[1]]].set(place[edge[0]]);
      }
      for (int j = 0; j < a.size; j++) {
        columns[j].clear(0, j + 1);
        assertEquals(1 + columns[j].cardinality(), tree.counts[j], "seed " + seed);
        assertEquals(columns[j].isEmpty() ? a.size : columns[j].nextSetBit(0), tree.parent[j]);
        columns[tree.parent[j]].or(columns[j]);
      }
    }
  }

  /** Hubs of any number are ordered among themselves too. */
  @ParameterizedTest
  @ValueSource(ints = {1, 300, 60_000})
  void aTreeHasNoFill(int hubs) {
    Random random = new Random(1);
    Patterns a = new Patterns(60_000);
    for (int i = 1; i < a.size; i++) {
      a.connect(i, random.nextInt(Math.min(i, hubs)));
    }
    assertEquals(2 * a.size - 1, IntStream.of(tree(a, false).counts).limit(a.size).sum());
  }

  /**
   * Dissection of a square by straight lines takes 10 side^3 multiply-adds, and of a cube by planes
   * over 2 side^6.
   */
  @ParameterizedTest
  @CsvSource({"200, 2, false, 8e7", "200, 2, true, 8e7", "30, 3, true, 1.6e9"})
  void meshesTakeNoMoreWorkThanTheirGeometryAllows(
      int side, int dims, boolean thorough, double most) {
    double operations = tree(Patterns.grid(side, dims), thorough).operations;
    assertTrue(operations < most, () -> "operations " + operations);
  }
}
