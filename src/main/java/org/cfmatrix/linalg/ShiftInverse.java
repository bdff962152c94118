package org.cfmatrix.linalg;

/**
 * The operator inv(pole M - s A) M, where the sign s turns the end of the spectrum that matters to
 * the right. Its eigenvalues are 1 / (pole - s lambda), so the stiff ones gather harmlessly near 0.
 */
public final class ShiftInverse extends PairInverse {
  private static final int MOST_REFINEMENTS = 4;

  /** A smaller matrix gives too few samples of its rounding to trust a single one. */
  private static final int SMALL = 1000;

  private final Factorization factor;
  private final double pole;
  private final double sign;
  private final int refinements;
  private final double noise;
  private final double norm;

  /**
   * Measures the error of the factorisation, and refines every solve if it is too large.
   *
   * @param factor the factorisation of pole M - sign A
   * @param wantedNoise the relative error that a solve may have
   */
  public ShiftInverse(
      MatrixPair pair,
      Factorization factor,
      double pole,
      double sign,
      Box enclosure,
      double wantedNoise,
      Team team) {
    super(pair, enclosure);
    this.factor = factor;
    this.pole = pole;
    this.sign = sign;
    // One solve brings out the slow modes, on which rounding does its harm.
    Vec random = Vec.random(pair.size(), !pair.isReal(), 2);
    Vec slow = pair.timesMass(random, team);
    factor.solve(slow);
    double first = slow.norm() / random.norm();
    slow.scale(1 / slow.norm());
    Vec b = pair.timesMass(slow, team);
    Vec y = b.copy();
    factor.solve(y);
    norm = Math.max(first, y.norm());
    int steps = 0;
    double error = refine(b, y, team);
    boolean small = pair.size() < SMALL;
    double distrust = small ? 100 : 4;
    for (; distrust * error > wantedNoise && steps < MOST_REFINEMENTS; steps++) {
      double next = refine(b, y, team);
      if (steps > 0 && !(next < error / 2)) {
        break;
      }
      error = next;
      distrust = 4;
    }
    refinements = small ? Math.max(1, steps) : steps;
    noise = 2 * Math.ulp(1.0) + (refinements > steps ? 0 : 2 * error);
  }

  /** An estimate of the norm, from below. */
  public double norm() {
    return norm;
  }

  /** Improves y, and returns the relative size of the correction. */
  private double refine(Vec b, Vec y, Team team) {
    Vec correction = y.zerosLike();
    pair.matrix().multiplyAccurately(y, correction, team);
    correction.scale(sign);
    correction.add(-pole, 0, pair.timesMass(y, team));
    correction.add(1, 0, b);
    factor.solve(correction);
    y.add(1, 0, correction);
    return correction.norm() / y.norm();
  }

  @Override
  public void multiply(Vec x, Vec y, Team team) {
    Vec b = pair.timesMass(x, team);
    y.clear();
    y.add(1, 0, b);
    factor.solve(y);
    for (int step = 0; step < refinements; step++) {
      refine(b, y, team);
    }
  }

  @Override
  public double noise() {
    return noise;
  }

  @Override
  public double cost() {
    return (1 + refinements) * (factor.bytes() / 3 + pair.matrix().cost());
  }

  @Override
  public double bytes() {
    return factor.bytes() + pair.matrix().bytes();
  }
}
