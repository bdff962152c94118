package org.cfmatrix.ordering;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import org.cfmatrix.runtime.Threads;

/**
 * A small set of vertices that parts a graph into two sides, by the multilevel method of Karypis
 * and Kumar, "A fast and high quality multilevel scheme for partitioning irregular graphs", 1998:
 * grown on the coarsest graph, and improved on each finer one by the moves of Fiduccia and
 * Mattheyses.
 */
final class Separator {
  /** The side of the separator's own vertices; the others are 0 and 1. */
  static final byte BETWEEN = 2;

  private static final int COARSEST = 80;
  private static final int SEEDS = 8;

  /** The share of the weight that one side may have. */
  private static final double LARGEST_SIDE = 0.6;

  private static final int MOST_PASSES = 10;

  /** A pass ends after so many moves that have not improved on its best. */
  private static final int MOST_IDLE_MOVES = 300;

  private final Graph graph;
  private final int[] weights;
  private final double largestSide;
  private final byte[] sides;
  private final int[] sideWeights = new int[3];

  /** Of a vertex between the sides, the weight that the separator loses by its move. */
  private final int[] gains;

  /** Gains in the upper half and vertices in the lower, negated; some are outdated. */
  private final PriorityQueue<Long> queue = new PriorityQueue<>();

  private Separator(WeightedGraph level, byte[] sides) {
    graph = level.graph;
    weights = level.weights;
    largestSide = LARGEST_SIDE * level.totalWeight;
    this.sides = sides;
    gains = new int[graph.size];
    for (int i = 0; i < graph.size; i++) {
      sideWeights[sides[i]] += weights[i];
    }
  }

  /** Returns the side of each vertex. */
  static byte[] find(WeightedGraph level, Threads threads) {
    threads.checkInterruption();
    int size = level.graph.size;
    int[] coarseOf = new int[size];
    WeightedGraph coarse =
        size > COARSEST ? level.coarsened(2 * (level.totalWeight / COARSEST), coarseOf) : level;
    if (coarse.graph.size > 0.9 * size) {
      Separator best = grown(level, 0);
      for (int seed = 1; seed < SEEDS; seed++) {
        threads.checkInterruption();
        Separator other = grown(level, (int) ((long) size * seed / SEEDS));
        best = other.score() < best.score() ? other : best;
      }
      return best.sides;
    }
    byte[] coarseSides = find(coarse, threads);
    byte[] sides = new byte[size];
    for (int i = 0; i < size; i++) {
      sides[i] = coarseSides[coarseOf[i]];
    }
    return improved(level, sides);
  }

  /** Changes the sides, and returns them. */
  static byte[] improved(WeightedGraph level, byte[] sides) {
    return new Separator(level, sides).refined().sides;
  }

  /** Grows side 0 breadth first, until it is as heavy as side 1. */
  private static Separator grown(WeightedGraph level, int seed) {
    Graph graph = level.graph;
    byte[] sides = new byte[graph.size];
    Arrays.fill(sides, (byte) 1);
    Separator separator = new Separator(level, sides);
    int[] reached = new int[graph.size];
    int unreached = seed;
    for (int head = 0, end = 0; separator.sideWeights[0] < separator.sideWeights[1]; head++) {
      if (head == end) {
        while (sides[unreached] != 1) {
          unreached = (unreached + 1) % graph.size;
        }
        reached[end++] = unreached;
      }
      int i = reached[head];
      separator.place(i, 0);
      for (int at = graph.starts[i]; at < graph.starts[i + 1]; at++) {
        if (sides[graph.neighbours[at]] == 1) {
          separator.place(graph.neighbours[at], BETWEEN);
          reached[end++] = graph.neighbours[at];
        }
      }
    }
    return separator.refined();
  }

  private void place(int vertex, int side) {
    sideWeights[sides[vertex]] -= weights[vertex];
    sides[vertex] = (byte) side;
    sideWeights[side] += weights[vertex];
  }

  /** Lower is better: the separator's weight, for the weights that it parts. */
  private double score() {
    return (sideWeights[BETWEEN] + 0.5) / ((sideWeights[0] + 0.5) * (sideWeights[1] + 0.5));
  }

  private Separator refined() {
    int side = sideWeights[0] < sideWeights[1] ? 0 : 1;
    for (int pass = 0, failures = 0; pass < MOST_PASSES && failures < 2; pass++) {
      failures = improveTowards(side) ? 0 : failures + 1;
      side = 1 - side;
    }
    return this;
  }

  /** Moves vertices to one side, best gain first, and goes back to the best state on the way. */
  private boolean improveTowards(int side) {
    queue.clear();
    for (int i = 0; i < graph.size; i++) {
      if (sides[i] == BETWEEN) {
        enter(i, side);
      }
    }
    int mostIdle = Math.min(MOST_IDLE_MOVES, 3 * queue.size());
    double start = score();
    double best = start;
    // Since the best state: the vertices moved, and complemented, those drawn into the separator.
    List<Integer> changes = new ArrayList<>();
    for (int idle = 0; idle < mostIdle && !queue.isEmpty(); ) {
      long key = -queue.remove();
      int i = (int) key;
      if (sides[i] != BETWEEN || gains[i] != key >> Integer.SIZE) {
        continue;
      }
      if (sideWeights[side] + weights[i] > largestSide) {
        break;
      }
      move(i, side, changes);
      idle++;
      if (score() < best) {
        best = score();
        changes.clear();
        idle = 0;
      }
    }
    for (int k = changes.size() - 1; k >= 0; k--) {
      int change = changes.get(k);
      place(change < 0 ? ~change : change, change < 0 ? 1 - side : BETWEEN);
    }
    return best < start;
  }

  private void enter(int i, int side) {
    gains[i] = weights[i];
    for (int at = graph.starts[i]; at < graph.starts[i + 1]; at++) {
      gains[i] -= sides[graph.neighbours[at]] == 1 - side ? weights[graph.neighbours[at]] : 0;
    }
    offer(i);
  }

  private void offer(int i) {
    queue.add(-(((long) gains[i] << Integer.SIZE) | i));
  }

  private void move(int i, int side, List<Integer> changes) {
    place(i, side);
    changes.add(i);
    for (int at = graph.starts[i]; at < graph.starts[i + 1]; at++) {
      int drawn = graph.neighbours[at];
      if (sides[drawn] == 1 - side) {
        place(drawn, BETWEEN);
        changes.add(~drawn);
        enter(drawn, side);
        for (int k = graph.starts[drawn]; k < graph.starts[drawn + 1]; k++) {
          if (sides[graph.neighbours[k]] == BETWEEN) {
            gains[graph.neighbours[k]] += weights[drawn];
            offer(graph.neighbours[k]);
          }
        }
      }
    }
  }
}
