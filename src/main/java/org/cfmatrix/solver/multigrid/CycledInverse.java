package org.cfmatrix.solver.multigrid;

import java.util.function.BiConsumer;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.MatrixPair;
import org.cfmatrix.linalg.Operator;
import org.cfmatrix.linalg.SparseMatrix;
import org.cfmatrix.linalg.Team;
import org.cfmatrix.linalg.Vec;
import org.jspecify.annotations.Nullable;

/** The operator inv(S) M for a Hermitian pair, by an iteration whose error is the caller's care. */
final class CycledInverse implements Operator {
  /** About ten iterations at four products each. */
  private static final double PRODUCTS_PER_SOLVE = 40;

  private final MatrixPair pair;
  private final Box enclosure;
  private final BiConsumer<Vec, Vec> solver;

  /** The solver takes a right-hand side and overwrites its second argument with the solution. */
  CycledInverse(MatrixPair pair, Box enclosure, BiConsumer<Vec, Vec> solver) {
    this.pair = pair;
    this.enclosure = enclosure;
    this.solver = solver;
  }

  @Override
  public void multiply(Vec x, Vec y, Team team) {
    solver.accept(pair.mass() == null ? x : pair.timesMass(x, team), y);
  }

  @Override
  public int size() {
    return pair.size();
  }

  @Override
  public boolean isReal() {
    return pair.isReal();
  }

  @Override
  public boolean isHermitian() {
    return true;
  }

  @Override
  public Box enclosure() {
    return enclosure;
  }

  @Override
  public @Nullable SparseMatrix metric() {
    return pair.mass();
  }

  @Override
  public double distortion() {
    return pair.operator().distortion();
  }

  @Override
  public double cost() {
    return PRODUCTS_PER_SOLVE * pair.matrix().cost();
  }
}
