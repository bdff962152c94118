package org.cfmatrix.ordering;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Threads;
import org.jspecify.annotations.Nullable;

/**
 * Orders each {@link Separator} after the two sides that it parts. Small parts are left to {@link
 * MinimumDegree}, with the separators around them counted in the degrees, as in Pellegrini, Roman
 * and Amestoy, "Hybridizing nested dissection and halo approximate minimum degree", 2000.
 */
public final class NestedDissection {
  /** Below the first levels there is little work left to save. */
  private static final int LEVELS = 7;

  private static final int SMALLEST_PART = 200;

  /** Minimum degree runs in the second-level cache on a graph of so many entries. */
  private static final int CACHED_ENTRIES = 60_000;

  /** A plane mesh has a level whose square is at most about this multiple of its vertices. */
  private static final double PLANE_SEPARATOR = 4;

  /** Vertices that take the places from {@code first} on, and the graph among them. */
  private static final class Part {
    final int first;
    final int[] vertices;
    final Graph graph;

    Part(int first, int[] vertices, Graph graph) {
      this.first = first;
      this.vertices = vertices;
      this.graph = graph;
    }
  }

  private final Graph whole;
  private final Threads threads;
  private final boolean thorough;
  private final int[] order;

  private NestedDissection(Graph whole, boolean thorough, Threads threads) {
    this.thorough = thorough;
    this.whole = whole;
    this.threads = threads;
    order = new int[whole.size];
  }

  /** The most memory that ordering a graph takes. */
  public static double bytes(Graph graph) {
    return 60.0 * graph.entries() + 100.0 * graph.size;
  }

  /**
   * Returns the vertices in the order of their elimination.
   *
   * @param thorough whether to search for small separators; else only a large plane mesh is parted,
   *     along levels, which takes less time than minimum degree on the whole of it
   */
  public static int[] order(Graph graph, boolean thorough, Threads threads) {
    Heap.require(bytes(graph) / (thorough ? 1 : 4), "Ordering the matrix");
    NestedDissection process = new NestedDissection(graph, thorough, threads);
    Part[] parts = {new Part(0, IntStream.range(0, graph.size).toArray(), graph)};
    for (int level = 0; parts.length > 0; level++) {
      parts = process.nextLevel(parts, thorough && level == LEVELS);
    }
    return process.order;
  }

  private Part[] nextLevel(Part[] parts, boolean last) {
    Part[][] halves = new Part[parts.length][0];
    threads.forEach(
        parts.length,
        1,
        (k, end) -> {
          byte[] sides = last ? null : sides(parts[k].graph);
          if (sides == null) {
            orderByDegree(parts[k]);
          } else {
            halves[k] = dissect(parts[k], sides);
          }
        });
    return Arrays.stream(halves).flatMap(Arrays::stream).toArray(Part[]::new);
  }

  private byte @Nullable [] sides(Graph graph) {
    if (thorough) {
      return graph.size < SMALLEST_PART ? null : Separator.find(new WeightedGraph(graph), threads);
    }
    // A graph that is nearly a tree fills least by minimum degree.
    if (graph.entries() <= CACHED_ENTRIES || graph.entries() < 3.0 * graph.size) {
      return null;
    }
    threads.checkInterruption();
    LevelStructure levels = LevelStructure.fromPeriphery(graph);
    double separator = levels.separatorSize();
    return separator * separator <= PLANE_SEPARATOR * graph.size
        ? Separator.improved(new WeightedGraph(graph), levels.sides())
        : null;
  }

  private Part[] dissect(Part part, byte[] sides) {
    Part[] halves = new Part[2];
    int first = part.first;
    int[] placeOf = new int[sides.length];
    for (int side = 0; side <= Separator.BETWEEN; side++) {
      int count = 0;
      for (int i = 0; i < sides.length; i++) {
        placeOf[i] = sides[i] == side ? count++ : -1;
      }
      int[] local = new int[count];
      for (int i = 0; i < sides.length; i++) {
        if (placeOf[i] >= 0) {
          local[placeOf[i]] = i;
          order[first + placeOf[i]] = part.vertices[i];
        }
      }
      if (side != Separator.BETWEEN) {
        int[] vertices = Arrays.copyOfRange(order, first, first + count);
        halves[side] = new Part(first, vertices, part.graph.induced(local, placeOf));
      }
      first += count;
    }
    return halves;
  }

  private void orderByDegree(Part part) {
    Graph graph = part.vertices.length == whole.size ? whole : withHalo(part);
    int[] local = MinimumDegree.order(graph, part.vertices.length, threads);
    for (int k = 0; k < local.length; k++) {
      order[part.first + k] = part.vertices[local[k]];
    }
  }

  /** The graph of the edges at a part's vertices; their other neighbours come after them. */
  private Graph withHalo(Part part) {
    int[] vertices = part.vertices;
    int interior = vertices.length;
    int room = Arrays.stream(vertices).map(whole::degree).sum();
    Map<Integer, Integer> halo = new HashMap<>();
    int outward = room - part.graph.entries();
    int[] neighbours = new int[room + outward];
    int[] starts = new int[interior + outward + 1];
    int end = 0;
    for (int k = 0; k < interior; k++) {
      // The part keeps the order of the neighbours that it holds.
      int inner = part.graph.starts[k];
      for (int at = whole.starts[vertices[k]]; at < whole.starts[vertices[k] + 1]; at++) {
        int vertex = whole.neighbours[at];
        if (inner < part.graph.starts[k + 1] && vertices[part.graph.neighbours[inner]] == vertex) {
          neighbours[end++] = part.graph.neighbours[inner++];
        } else {
          neighbours[end] = halo.computeIfAbsent(vertex, key -> interior + halo.size());
          starts[neighbours[end++] + 1]++;
        }
      }
      starts[k + 1] = end;
    }
    int size = interior + halo.size();
    for (int k = interior; k < size; k++) {
      starts[k + 1] += starts[k];
    }
    int[] next = Arrays.copyOf(starts, size);
    for (int k = 0; k < interior; k++) {
      for (int at = starts[k]; at < starts[k + 1]; at++) {
        if (neighbours[at] >= interior) {
          neighbours[next[neighbours[at]]++] = k;
        }
      }
    }
    return new Graph(size, starts, neighbours);
  }
}
