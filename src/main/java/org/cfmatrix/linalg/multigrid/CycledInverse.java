package org.cfmatrix.linalg.multigrid;

import java.util.function.BiConsumer;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.MatrixPair;
import org.cfmatrix.linalg.PairInverse;
import org.cfmatrix.linalg.Team;
import org.cfmatrix.linalg.Vec;

/** The operator inv(S) M for a Hermitian pair, by an iteration whose error is the caller's care. */
public final class CycledInverse extends PairInverse {
  /** About ten iterations at four products each. */
  private static final double PRODUCTS_PER_SOLVE = 40;

  private final BiConsumer<Vec, Vec> solver;

  /** The solver takes a right-hand side and overwrites its second argument with the solution. */
  public CycledInverse(MatrixPair pair, Box enclosure, BiConsumer<Vec, Vec> solver) {
    super(pair, enclosure);
    this.solver = solver;
  }

  @Override
  public void multiply(Vec x, Vec y, Team team) {
    solver.accept(pair.mass() == null ? x : pair.timesMass(x, team), y);
  }

  @Override
  public double cost() {
    return PRODUCTS_PER_SOLVE * pair.matrix().cost();
  }
}
