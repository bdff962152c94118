package org.cfmatrix.sweep;

import org.cfmatrix.Method;

/** What the judgement and the tables need to know of a problem. */
final class Trial {
  final int index;
  String description;
  double tolerance = 1e-10;
  Method method = Method.AUTO;
  Request request = Request.PLAIN;
  int size;

  // The rows of the tables in which the problem counts.
  String function;
  String call = "plain";
  String matrix;
  String form = "real explicit";

  /** Whether f has no singularities, so that nothing can explain a domain error. */
  boolean entire;

  /** Whether a domain error is right. */
  boolean outsideDomain;

  /** Whether no result is right. */
  boolean hasNoValue;

  Trial(int index) {
    this.index = index;
  }
}
