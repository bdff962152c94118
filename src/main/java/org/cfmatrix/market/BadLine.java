package org.cfmatrix.market;

/** What is wrong with a line, and the remedy. Whoever catches it knows which line that is. */
final class BadLine extends Exception {
  private static final long serialVersionUID = 1L;

  final String problem;

  BadLine(String problem) {
    super(problem);
    this.problem = problem;
  }
}
