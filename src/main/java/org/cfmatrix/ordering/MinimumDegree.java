package org.cfmatrix.ordering;

import java.util.Arrays;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.ShortRanges;
import org.cfmatrix.runtime.Threads;
import org.jspecify.annotations.Nullable;

/**
 * Approximate minimum degree on the quotient graph, the method of Amestoy, Davis and Duff, "An
 * approximate minimum degree ordering algorithm", 1996. An eliminated vertex becomes an element: a
 * clique that is stored as the list of its variables.
 *
 * <p>Updating the list of a hub for each of its neighbours would take quadratic time. So hubs wait,
 * with stale lists, until all other variables are eliminated, and are then ordered in the same way.
 */
public final class MinimumDegree {
  /** A hub has more neighbours than this, and than so many times the mean. */
  private static final int LEAST_HUB = 64;

  private static final int HUB_OVER_MEAN = 16;

  private final Graph graph;
  private final int interior;
  private final Threads threads;

  /** In the graph's place for each variable, its elements and then its other variables. */
  private final int[] lists;

  private final int[] elementCount;
  private final int[] length;

  /** The variables of each element; null once another has absorbed it. */
  private final int[] @Nullable [] members;

  /** The vertices that a variable stands for: negated in the new element, and 0 once it is gone. */
  private final int[] weight;

  /** Of a variable, a bound on its external degree; of an element, its weight. */
  private final int[] degree;

  /** Of an element, base plus its weight outside the new one; 0 once it is absorbed. */
  private final long[] outside;

  private long base = 1;

  /** Rings of the vertices that are eliminated together. */
  private final int[] ring;

  private final boolean[] waits;
  private final DegreeLists candidates;

  /** The variables of the new element, and a sum over the list of each. */
  private final int[] clique;

  private final int[] hashes;
  private int cliqueLength;
  private int cliqueWeight;

  /** A hash table of places in the clique, plus one. */
  private final int[] buckets;

  private final int[] nextInBucket;
  private final int[] marks;
  private int mark;
  private final int[] order;
  private int ordered;

  private MinimumDegree(Graph graph, int interior, Threads threads) {
    this.graph = graph;
    this.interior = interior;
    this.threads = threads;
    int size = graph.size;
    Heap.require(12.0 * graph.entries() + 100.0 * size, "Ordering the matrix");
    lists = Arrays.copyOf(graph.neighbours, graph.entries());
    elementCount = new int[size];
    length = new int[size];
    members = new int[size][];
    weight = new int[size];
    degree = new int[size];
    outside = new long[size];
    ring = new int[size];
    waits = new boolean[size];
    candidates = new DegreeLists(size);
    clique = new int[size];
    hashes = new int[size];
    buckets = new int[2 * size];
    nextInBucket = new int[size];
    marks = new int[size];
    order = new int[interior];
    double hub = Math.max(LEAST_HUB, (double) HUB_OVER_MEAN * graph.entries() / Math.max(1, size));
    ShortRanges.forEach(size, (from, to) -> enter(from, to, hub));
  }

  /**
   * Returns the first so many vertices in the order of their elimination. The others count in the
   * degrees, as they are going to be eliminated later.
   */
  public static int[] order(Graph graph, int interior, Threads threads) {
    MinimumDegree process = new MinimumDegree(graph, interior, threads);
    process.eliminateCandidates();
    if (process.ordered < interior) {
      process.releaseHubs();
      process.eliminateCandidates();
    }
    return process.order;
  }

  private void enter(int from, int to, double hubDegree) {
    for (int i = from; i < to; i++) {
      length[i] = graph.degree(i);
      degree[i] = length[i];
      weight[i] = 1;
      ring[i] = i;
      waits[i] = degree[i] > hubDegree;
      if (i < interior && !waits[i]) {
        candidates.add(i, degree[i]);
      }
    }
  }

  private void eliminateCandidates() {
    for (int step = 0; !candidates.isEmpty(); step++) {
      if (step % 64 == 0) {
        threads.checkInterruption();
      }
      eliminate(candidates.takeLeast());
    }
  }

  private void eliminate(int pivot) {
    weight[pivot] = 0;
    formElement(pivot);
    long range = cliqueWeight + 1L + graph.size;
    emit(pivot);
    for (int k = 0; k < cliqueLength; k++) {
      subtractFromElements(clique[k]);
    }
    for (int k = 0; k < cliqueLength; k++) {
      hashes[k] = waits[clique[k]] ? 0 : updateVariable(clique[k], pivot);
    }
    base += range;
    mergeIndistinguishable();
    finishElement(pivot);
  }

  private void emit(int variable) {
    int vertex = variable;
    do {
      order[ordered++] = vertex;
      vertex = ring[vertex];
    } while (vertex != variable);
  }

  /** The new element is the union of the pivot's elements and variables. */
  private void formElement(int pivot) {
    cliqueLength = 0;
    cliqueWeight = 0;
    int start = graph.starts[pivot];
    int variables = start + elementCount[pivot];
    for (int at = start; at < variables; at++) {
      int[] absorbed = members[lists[at]];
      if (absorbed != null) {
        addToClique(absorbed, 0, absorbed.length);
        absorb(lists[at]);
      }
    }
    addToClique(lists, variables, start + length[pivot]);
  }

  private void absorb(int element) {
    members[element] = null;
    outside[element] = 0;
  }

  private void addToClique(int[] variables, int from, int to) {
    for (int at = from; at < to; at++) {
      int i = variables[at];
      if (weight[i] > 0) {
        cliqueWeight += weight[i];
        weight[i] = -weight[i];
        clique[cliqueLength++] = i;
        candidates.remove(i);
      }
    }
  }

  private void subtractFromElements(int i) {
    int own = -weight[i];
    for (int at = graph.starts[i], end = at + elementCount[i]; at < end; at++) {
      int element = lists[at];
      long rest = outside[element];
      if (rest != 0) {
        outside[element] = (rest >= base ? rest : base + degree[element]) - own;
      }
    }
  }

  /** Prunes the list of a variable, adds the new element, and returns the sum of the list. */
  private int updateVariable(int i, int pivot) {
    int start = graph.starts[i];
    int variables = start + elementCount[i];
    int end = start;
    long beyond = 0;
    int sum = 0;
    for (int at = start; at < variables; at++) {
      int element = lists[at];
      if (outside[element] > base) {
        beyond += outside[element] - base;
        lists[end++] = element;
        sum += element;
      } else if (outside[element] == base) {
        absorb(element);
      }
    }
    int firstVariable = end;
    for (int at = variables, stop = start + length[i]; at < stop; at++) {
      int j = lists[at];
      if (weight[j] > 0) {
        beyond += weight[j];
        lists[end++] = j;
        sum += j;
      }
    }
    if (beyond == 0 && i < interior) {
      // It has no neighbour outside the new element, so its elimination fills nothing.
      cliqueWeight += weight[i];
      weight[i] = 0;
      emit(i);
    } else {
      // The pivot or one of its elements has left the list, which makes room.
      lists[end] = lists[firstVariable];
      lists[firstVariable] = lists[start];
      lists[start] = pivot;
      elementCount[i] = firstVariable + 1 - start;
      length[i] = end + 1 - start;
      degree[i] = (int) Math.min(degree[i], beyond);
    }
    return sum;
  }

  /** Variables with equal lists become one. */
  private void mergeIndistinguishable() {
    int mask = 2 * Integer.highestOneBit(cliqueLength) - 1;
    for (int k = 0; k < cliqueLength; k++) {
      int i = clique[k];
      if (weight[i] == 0 || waits[i]) {
        continue;
      }
      int other = buckets[hashes[k] & mask] - 1;
      while (other >= 0 && !(hashes[other] == hashes[k] && areAlike(i, clique[other]))) {
        other = nextInBucket[other] - 1;
      }
      if (other < 0) {
        nextInBucket[k] = buckets[hashes[k] & mask];
        buckets[hashes[k] & mask] = k + 1;
      } else {
        int j = clique[other];
        weight[j] += weight[i];
        weight[i] = 0;
        int afterJ = ring[j];
        ring[j] = ring[i];
        ring[i] = afterJ;
      }
    }
    Arrays.fill(buckets, 0, mask + 1, 0);
  }

  private boolean areAlike(int i, int j) {
    if (length[i] != length[j] || (i < interior) != (j < interior)) {
      return false;
    }
    if (++mark == Integer.MAX_VALUE) {
      Arrays.fill(marks, 0);
      mark = 1;
    }
    for (int k = 0; k < length[i]; k++) {
      marks[lists[graph.starts[i] + k]] = mark;
    }
    for (int k = 0; k < length[j]; k++) {
      if (marks[lists[graph.starts[j] + k]] != mark) {
        return false;
      }
    }
    return true;
  }

  private void finishElement(int pivot) {
    int kept = 0;
    for (int k = 0; k < cliqueLength; k++) {
      int i = clique[k];
      if (weight[i] != 0) {
        weight[i] = -weight[i];
        clique[kept++] = i;
        degree[i] = Math.min(degree[i] + cliqueWeight, graph.size - ordered) - weight[i];
        if (i < interior && !waits[i]) {
          candidates.add(i, degree[i]);
        }
      }
    }
    members[pivot] = Arrays.copyOf(clique, kept);
    degree[pivot] = cliqueWeight;
    outside[pivot] = 1;
  }

  /** Each element of a hub has taken the place of a neighbour, so the new lists fit. */
  private void releaseHubs() {
    for (int i = 0; i < graph.size; i++) {
      length[i] = waits[i] ? 0 : length[i];
      degree[i] = waits[i] ? 0 : degree[i];
    }
    for (int element = 0; element < graph.size; element++) {
      int[] variables = members[element];
      for (int k = 0; variables != null && k < variables.length; k++) {
        if (waits[variables[k]]) {
          append(variables[k], element, degree[element] - 1);
        }
      }
    }
    for (int i = 0; i < graph.size; i++) {
      if (waits[i]) {
        elementCount[i] = length[i];
        for (int at = graph.starts[i]; at < graph.starts[i + 1]; at++) {
          int j = graph.neighbours[at];
          if (weight[j] > 0) {
            append(i, j, weight[j]);
          }
        }
        waits[i] = false;
        if (i < interior) {
          candidates.add(i, degree[i]);
        }
      }
    }
  }

  private void append(int hub, int entry, int addedDegree) {
    lists[graph.starts[hub] + length[hub]++] = entry;
    degree[hub] = Math.min(degree[hub] + addedDegree, graph.size - ordered - 1);
  }
}
