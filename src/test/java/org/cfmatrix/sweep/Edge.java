package org.cfmatrix.sweep;

import org.cfmatrix.Result;

/**
 * A problem of a family that aims at one way to go wrong, and that random matrices hardly meet. It
 * follows from its index alone. {@link EdgeSweep} lists the families.
 */
abstract class Edge {
  final Trial trial;
  final Dice dice;

  Edge(int index) {
    trial = new Trial(index);
    dice = new Dice(index);
  }

  /** The true columns. */
  abstract Reference[] references();

  abstract Result solve();
}
