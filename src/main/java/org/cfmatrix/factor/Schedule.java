package org.cfmatrix.factor;

import java.util.Arrays;

/**
 * What can run side by side. A stage is a run of diagonal blocks that do not depend on each other.
 * A task is a run of whole subtrees within a stage; the supernodes above the tasks run in turn.
 * None of it depends on the number of threads.
 */
final class Schedule {
  /** A task has at most this share of the factor's entries. */
  private static final double LARGEST_SHARE = 1.0 / 7;

  /** Fewer entries do not repay a task. */
  private static final double FEWEST_ENTRIES = 5e3;

  final int stages;
  final int tasks;

  /** The first supernode and the first task of each stage, and one more for the end. */
  final int[] firstNodes;

  final int[] firstTasks;

  /** The range of supernodes of each task. */
  final int[] starts;

  final int[] ends;

  /** -1 above the tasks. */
  final int[] taskOf;

  /** For each supernode, latestNeeded is the last column of another block that its rows touch. */
  Schedule(Supernodes nodes, int[] latestNeeded) {
    int count = nodes.count;
    double[] below = new double[count + 1];
    int[] firstBelow = new int[count + 1];
    int[] needed = Arrays.copyOf(latestNeeded, count + 1);
    Arrays.fill(firstBelow, count);
    int[] stageStarts = new int[count + 1];
    int stage = 0;
    for (int node = 0; node < count; node++) {
      int parent = nodes.parent[node];
      below[node] += nodes.entries(node);
      below[parent] += below[node];
      firstBelow[node] = Math.min(firstBelow[node], node);
      firstBelow[parent] = Math.min(firstBelow[parent], firstBelow[node]);
      needed[parent] = Math.max(needed[parent], needed[node]);
      if (parent == count && needed[node] >= nodes.firsts[stageStarts[stage]]) {
        stageStarts[++stage] = firstBelow[node];
      }
    }
    stages = stage + 1;
    firstNodes = Arrays.copyOf(stageStarts, stages + 1);
    firstNodes[stages] = count;
    firstTasks = new int[stages + 1];
    starts = new int[1 + (int) Math.min(count, below[count] / FEWEST_ENTRIES)];
    ends = new int[starts.length];
    taskOf = new int[count];
    Arrays.fill(taskOf, -1);
    double largest = Math.max(12 * FEWEST_ENTRIES, LARGEST_SHARE * below[count]);
    for (int s = 0; s < stages; s++) {
      firstTasks[s + 1] = firstTasks[s];
      int start = firstNodes[s];
      int end = start;
      double entries = 0;
      for (int node = start; node < firstNodes[s + 1]; node++) {
        int parent = nodes.parent[node];
        if (below[node] <= largest && (parent == count || below[parent] > largest)) {
          if (firstBelow[node] != end || entries + below[node] > largest) {
            addTask(s, start, end, entries);
            start = firstBelow[node];
            entries = 0;
          }
          end = node + 1;
          entries += below[node];
        }
      }
      addTask(s, start, end, entries);
    }
    tasks = firstTasks[stages];
  }

  private void addTask(int stage, int start, int end, double entries) {
    if (entries >= FEWEST_ENTRIES) {
      int task = firstTasks[stage + 1]++;
      starts[task] = start;
      ends[task] = end;
      Arrays.fill(taskOf, start, end, task);
    }
  }
}
