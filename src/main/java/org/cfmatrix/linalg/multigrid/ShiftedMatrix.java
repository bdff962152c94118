package org.cfmatrix.linalg.multigrid;

import org.cfmatrix.linalg.Kernels;
import org.cfmatrix.linalg.MatrixPair;
import org.cfmatrix.linalg.Team;
import org.cfmatrix.linalg.Vec;

/**
 * Products with S = K + shift M from the caller's own matrices, in a vector that each one reuses.
 */
final class ShiftedMatrix {
  private final MatrixPair pair;
  private final double sign;
  private final Team team;
  private final Vec product;
  private double shift;

  ShiftedMatrix(Hierarchy hierarchy, boolean complex, Team team) {
    pair = hierarchy.pair;
    sign = hierarchy.sign;
    this.team = team;
    product = Vec.zeros(pair.size(), complex);
  }

  void shiftBy(double newShift) {
    shift = newShift;
  }

  boolean isReal() {
    return pair.isReal();
  }

  Vec times(Vec x) {
    pair.matrix().multiply(x, product, team);
    return withShift(x);
  }

  /** With an error in K x that is small relative to K x itself. */
  Vec timesAccurately(Vec x) {
    pair.matrix().multiplyAccurately(x, product, team);
    return withShift(x);
  }

  /** Turns the product from A x into S x. */
  private Vec withShift(Vec x) {
    Vec weighted = pair.mass() == null ? x : pair.timesMass(x, team);
    for (int p = 0; p < x.partCount(); p++) {
      double[] source = weighted.part(p);
      double[] target = product.part(p);
      team.forEach(pair.size(), (from, to) -> Kernels.blend(shift, source, sign, target, from, to));
    }
    return product;
  }
}
