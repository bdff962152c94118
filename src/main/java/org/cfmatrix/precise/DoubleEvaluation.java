package org.cfmatrix.precise;

import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.runtime.Interruption;
import org.cfmatrix.runtime.Threads;
import org.jspecify.annotations.Nullable;

/**
 * One run of a {@link Formula} at a dense matrix in double precision. Runs with different numbers
 * round and truncate independently, so their differences sample the error.
 */
public final class DoubleEvaluation {
  /** f(inv(M) A) is this matrix to the power 2^deferred. */
  private final DenseMatrix root;

  private final Perturbation perturbation;
  private final DoubleRoots roots;
  private final Threads threads;
  private final int mostDeferred;
  private int squarings;
  private int deferred;
  private double errorBound;
  private double cancelled;
  private final boolean reciprocal;

  /** The bound on the error of the latest phi_k. */
  private double boundOfPhi;

  /**
   * Evaluates a formula that {@link #takes} allows. Run 0 is the most accurate.
   *
   * @param mostDeferred how many squarings of a plain exp may be left to {@link #times}
   * @throws ArithmeticException near a singularity of f, and perhaps on overflow
   */
  public DoubleEvaluation(
      Formula formula,
      DenseMatrix a,
      @Nullable DenseMatrix mass,
      int run,
      int mostDeferred,
      Threads threads) {
    this.mostDeferred = formula.isExp() ? mostDeferred : 0;
    this.threads = threads;
    reciprocal = formula.reciprocal;
    perturbation = new Perturbation(run, a.size());
    roots = new DoubleRoots(perturbation, threads);
    DenseMatrix z = perturbation.apply(a);
    z = mass == null ? z : inverse(perturbation.apply(mass)).times(z, threads);
    DenseMatrix sum = sumOfTerms(formula, z);
    root = perturbation.undo(formula.reciprocal ? inverse(sum) : sum);
    errorBound =
        mass == null && formula.isSumOf(Formula.Kind.PHI) ? errorBound : Double.POSITIVE_INFINITY;
  }

  public static boolean takes(Formula formula) {
    return formula.terms.stream().noneMatch(term -> term.kind == Formula.Kind.FRACTION);
  }

  /** Returns f(inv(M) A) v. */
  public Vec times(Vec v) {
    Vec y = v;
    for (int i = 0; i < 1 << deferred; i++) {
      Interruption.check();
      y = root.times(y);
    }
    return y;
  }

  /** A bound on the 2-norm of the error of the matrix, which may be infinite. */
  public double errorBound() {
    return errorBound;
  }

  /**
   * The size of the terms that cancel in y = f(A) v near a zero of f, or of 1 / f. All runs round
   * them to the same grid, so their differences can miss that error.
   */
  public double cancelled(Vec v, Vec y) {
    return cancelled == 0 ? 0 : cancelled * (reciprocal ? times(y) : v).norm();
  }

  /** The factor by which squaring has raised the rounding errors, at the least. */
  public double amplification() {
    return Math.scalb(1.0, squarings);
  }

  private DenseMatrix sumOfTerms(Formula formula, DenseMatrix z) {
    DenseMatrix sum = DenseMatrix.zeros(z.size(), z.isComplex() || !DenseFunction.isReal(formula));
    Formula.Term previous = null;
    DenseMatrix g = sum;
    for (Formula.Term term : formula.terms) {
      boolean mirrored = previous != null && !z.isComplex() && term.isConjugateOf(previous);
      g = mirrored ? g.conjugate() : elementary(term, z.times(term.scale));
      errorBound += term.weight.abs() * boundOfPhi;
      cancelled += formula.terms.size() > 1 ? term.weight.abs() : 0;
      sum.add(term.weight, g);
      previous = term;
    }
    return sum;
  }

  private DenseMatrix elementary(Formula.Term term, DenseMatrix z) {
    switch (term.kind) {
      case PHI:
        return phi(z, (int) term.parameter);
      case POWER:
        return power(z, term.parameter);
      case LOG:
        DenseMatrix log = roots.log(z);
        cancelled += roots.cancelled;
        return log;
      case SIGN:
        return roots.sign(z);
      case TANH:
        return tanh(z);
      default:
        throw new IllegalArgumentException("No method for " + term.kind);
    }
  }

  private DenseMatrix phi(DenseMatrix z, int k) {
    ScalingAndSquaring phi = new ScalingAndSquaring(z, k, mostDeferred, perturbation, threads);
    deferred = phi.deferred;
    boundOfPhi = phi.errorBound;
    squarings = Math.max(squarings, phi.squarings);
    return phi.value;
  }

  /**
   * From exp at a small scale, by tanh(2z) = 2 tanh(z) / (1 + tanh(z)^2), in which nothing grows.
   */
  private DenseMatrix tanh(DenseMatrix z) {
    int doublings = Math.max(0, Math.getExponent(z.oneNorm()));
    DenseMatrix exp = phi(z.times(Math.scalb(2.0, -doublings)), 0);
    DenseMatrix t = inverse(exp.addToDiagonal(1)).times(-2).addToDiagonal(1);
    for (int i = 0; i < doublings; i++) {
      t = t.times(inverse(t.times(t, threads).addToDiagonal(1)), threads).times(2);
    }
    squarings += doublings;
    cancelled += Math.scalb(1.0, doublings);
    return t;
  }

  private DenseMatrix power(DenseMatrix z, double alpha) {
    int whole = (int) alpha;
    double part = alpha - whole;
    DenseMatrix power = DenseMatrix.identity(z.size());
    if (Math.abs(part) == 0.5) {
      power = roots.roots(z)[part > 0 ? 0 : 1];
    } else if (part != 0) {
      power = phi(roots.log(z).times(part), 0);
    }
    DenseMatrix square = whole < 0 ? inverse(z) : z;
    for (int bits = Math.abs(whole); bits > 0; bits /= 2) {
      power = bits % 2 == 1 ? square.times(power, threads) : power;
      square = bits > 1 ? square.times(square, threads) : square;
    }
    return power;
  }

  private DenseMatrix inverse(DenseMatrix a) {
    return perturbation.addNoise(roots.invert(a).matrix);
  }
}
