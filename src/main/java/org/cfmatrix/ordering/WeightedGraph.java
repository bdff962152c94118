package org.cfmatrix.ordering;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One level of a graph's coarsening. Weights count the original vertices and edges. */
final class WeightedGraph {
  final Graph graph;
  final int[] weights;
  final int totalWeight;
  private final int @Nullable [] edgeWeights;

  WeightedGraph(Graph graph) {
    this(graph, new int[graph.size], null, graph.size);
    Arrays.fill(weights, 1);
  }

  private WeightedGraph(Graph graph, int[] weights, int @Nullable [] edgeWeights, int total) {
    this.graph = graph;
    this.weights = weights;
    this.edgeWeights = edgeWeights;
    totalWeight = total;
  }

  private int edgeWeight(int at) {
    return edgeWeights == null ? 1 : edgeWeights[at];
  }

  /**
   * Contracts a matching of heavy edges.
   *
   * @param coarseOf takes the new vertex of each old one
   */
  WeightedGraph coarsened(int heaviest, int[] coarseOf) {
    int[] partners = new int[graph.size];
    Arrays.fill(coarseOf, -1);
    int count = 0;
    for (int i = 0; i < graph.size; i++) {
      if (coarseOf[i] < 0) {
        partners[i] = partnerOf(i, heaviest, coarseOf);
        coarseOf[i] = count;
        coarseOf[partners[i]] = count++;
      }
    }
    Graph coarse = new Graph(count, new int[count + 1], new int[graph.entries()]);
    int[] coarseEdges = new int[graph.entries()];
    int[] coarseWeights = new int[count];
    int[] places = new int[count];
    Arrays.fill(places, -1);
    for (int i = 0, c = 0; i < graph.size; i++) {
      if (coarseOf[i] == c) {
        coarse.starts[c + 1] = coarse.starts[c];
        addEdges(i, coarseOf, places, coarse, coarseEdges);
        coarseWeights[c] = weights[i];
        if (partners[i] != i) {
          addEdges(partners[i], coarseOf, places, coarse, coarseEdges);
          coarseWeights[c] += weights[partners[i]];
        }
        c++;
      }
    }
    return new WeightedGraph(coarse, coarseWeights, coarseEdges, totalWeight);
  }

  /** The free neighbour with the most edges for its weight; else the vertex itself. */
  private int partnerOf(int i, int heaviest, int[] coarseOf) {
    int partner = i;
    long bestEdges = 0;
    for (int at = graph.starts[i]; at < graph.starts[i + 1]; at++) {
      int j = graph.neighbours[at];
      if (coarseOf[j] < 0
          && (long) edgeWeight(at) * weights[partner] > bestEdges * weights[j]
          && weights[i] + weights[j] <= heaviest) {
        partner = j;
        bestEdges = edgeWeight(at);
      }
    }
    return partner;
  }

  private void addEdges(int i, int[] coarseOf, int[] places, Graph coarse, int[] coarseEdges) {
    int own = coarseOf[i];
    int first = coarse.starts[own];
    int end = coarse.starts[own + 1];
    for (int at = graph.starts[i]; at < graph.starts[i + 1]; at++) {
      int other = coarseOf[graph.neighbours[at]];
      if (other != own) {
        if (places[other] < first) {
          places[other] = end;
          coarse.neighbours[end++] = other;
        }
        coarseEdges[places[other]] += edgeWeight(at);
      }
    }
    coarse.starts[own + 1] = end;
  }
}
