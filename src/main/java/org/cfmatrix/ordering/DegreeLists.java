package org.cfmatrix.ordering;

import java.util.Arrays;

/** Vertices by their degree, in doubly linked lists. The latest comes first. */
final class DegreeLists {
  private final int size;

  /** The lists' heads follow the vertices, so that no link needs a test. */
  private final int[] next;

  private final int[] previous;
  private int least;
  private int count;

  DegreeLists(int size) {
    this.size = size;
    next = new int[2 * size + 1];
    previous = new int[size + 1];
    Arrays.fill(next, size);
    Arrays.fill(previous, -1);
  }

  boolean isEmpty() {
    return count == 0;
  }

  void add(int vertex, int degree) {
    int head = size + 1 + degree;
    next[vertex] = next[head];
    previous[next[head]] = vertex;
    previous[vertex] = head;
    next[head] = vertex;
    least = degree < least ? degree : least;
    count++;
  }

  /** Does nothing for a vertex that is in no list. */
  void remove(int vertex) {
    if (previous[vertex] >= 0) {
      next[previous[vertex]] = next[vertex];
      previous[next[vertex]] = previous[vertex];
      previous[vertex] = -1;
      count--;
    }
  }

  int takeLeast() {
    while (next[size + 1 + least] == size) {
      least++;
    }
    int vertex = next[size + 1 + least];
    remove(vertex);
    return vertex;
  }
}
