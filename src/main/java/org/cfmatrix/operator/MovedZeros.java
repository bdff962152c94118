package org.cfmatrix.operator;

import java.util.List;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.sparse.Parts;

/**
 * The operator A + place Z W', whose zero eigenvalues have moved to that place. On vectors outside
 * the null space it is A, but rounding cannot bring a zero into their Krylov basis.
 */
public final class MovedZeros extends ForwardingOperator<Operator> {
  private final Parts parts;
  private final List<Vec> right;
  private final List<Vec> left;
  private final double place;

  /** The place has to lie within the enclosure of A. */
  public MovedZeros(Operator a, Parts parts, List<Vec> right, List<Vec> left, double place) {
    super(a);
    this.parts = parts;
    this.right = right;
    this.left = left;
    this.place = place;
  }

  @Override
  public void multiply(Vec x, Vec y, Work work) {
    a.multiply(x, y, work);
    work.spend(x.partCount() * (cost() - a.cost()));
    addMove(x, y);
  }

  /** Adds place Z W' x to y. */
  public void addMove(Vec x, Vec y) {
    for (int j = 0; j < right.size(); j++) {
      parts.add(y, place, right.get(j), parts.dots(left.get(j), x));
    }
  }

  @Override
  public double cost() {
    return a.cost() + (double) right.size() * size();
  }
}
