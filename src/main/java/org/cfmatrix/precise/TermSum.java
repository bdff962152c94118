package org.cfmatrix.precise;

import java.util.Objects;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.ContinuedFraction;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.Polynomial;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/** A {@link Formula} at a dense matrix in any kind of number, with what is known of its error. */
final class TermSum {
  /** f(a) is this matrix to the power 2^deferred. */
  final NumberMatrix value;

  int deferred;

  /** The most doublings of any term. */
  int squarings;

  /** For a sum of exponentials, a bound on the 2-norm of the error; it may be infinite. */
  double errorBound;

  /** The size of the multiples of I that may have cancelled. */
  double cancelled;

  private final int mostDeferred;

  /**
   * Evaluates the formula.
   *
   * @param real whether a is, though it may stand as a complex matrix
   * @param mostDeferred how many squarings of a plain exp may be left to the caller
   * @throws ArithmeticException at a singularity of f, and perhaps on overflow
   */
  TermSum(Formula formula, NumberMatrix a, boolean real, int mostDeferred) {
    this.mostDeferred = formula.isExp() ? mostDeferred : 0;
    // The ones of exponentials are summed apart, as they cancel in sinh.
    NumberMatrix sum = null;
    NumberMatrix ones = null;
    Formula.Term previous = null;
    Exponentials exp = null;
    for (Formula.Term term : formula.terms) {
      NumberMatrix z = times(term.scale, a);
      if (z.isComponentwise()
          && z.bits() <= DoubleDoubles.BITS
          && NumberMatrix.overflows(z.log2OfNorm())) {
        throw new ArithmeticException("Overflow");
      }
      if (term.kind != Formula.Kind.PHI || term.parameter != 0 || formula.terms.size() == 1) {
        sum = plus(sum, term, elementary(term, z));
      } else {
        if (exp != null && previous != null && real && term.isConjugateOf(previous)) {
          exp.rest = exp.rest.conjugate();
          errorBound += term.weight.abs() * exp.errorBound;
        } else {
          exp = exponentials(z, 0, term.weight.abs());
          exp.rest = previous == null ? exp.rest : exp.rest.detuned();
        }
        double[] diagonal = exp.ones;
        ones = plus(ones, term, z.zeros().addDiagonal(i -> diagonal[i]));
        sum = plus(sum, term, exp.rest);
      }
      cancelled += formula.terms.size() > 1 ? term.weight.abs() : 0;
      previous = term;
    }
    sum = ones == null ? Objects.requireNonNull(sum) : ones.add(1, Objects.requireNonNull(sum));
    value = formula.reciprocal ? sum.inverse().addNoise() : sum;
    errorBound = formula.isSumOf(Formula.Kind.PHI) ? errorBound : Double.POSITIVE_INFINITY;
  }

  private static NumberMatrix times(Complex factor, NumberMatrix a) {
    return Scalars.isZero(factor.subtract(1)) ? a : a.times(factor);
  }

  /** Changes neither matrix. */
  private static NumberMatrix plus(@Nullable NumberMatrix sum, Formula.Term term, NumberMatrix g) {
    return sum == null ? times(term.weight, g) : g.times(term.weight).add(1, sum);
  }

  private Exponentials exponentials(NumberMatrix z, int k, double weight) {
    Exponentials exp = new Exponentials(z, k, mostDeferred);
    deferred = exp.deferred;
    squarings = Math.max(squarings, exp.squarings);
    errorBound += weight * exp.errorBound;
    return exp;
  }

  private NumberMatrix elementary(Formula.Term term, NumberMatrix z) {
    switch (term.kind) {
      case PHI:
        return exponentials(z, (int) term.parameter, term.weight.abs()).phi();
      case POWER:
        return power(z, term.parameter);
      case LOG:
        Roots roots = new Roots();
        NumberMatrix log = roots.log(z);
        cancelled += roots.cancelled;
        return log;
      case SIGN:
        return Roots.sign(z);
      case TANH:
        return tanh(z);
      default:
        return fraction(Objects.requireNonNull(term.fraction), z);
    }
  }

  private NumberMatrix power(NumberMatrix z, double alpha) {
    int whole = (int) alpha;
    double part = alpha - whole;
    NumberMatrix power = z.identity();
    if (Math.abs(part) == 0.5) {
      power = Roots.roots(z)[part > 0 ? 0 : 1];
    } else if (part != 0) {
      power = exponentials(new Roots().log(z).times(part), 0, 1).exp();
    }
    NumberMatrix square = whole < 0 ? z.inverse().addNoise() : z;
    for (int bits = Math.abs(whole); bits > 0; bits /= 2) {
      power = bits % 2 == 1 ? square.timesSparse(power) : power;
      square = bits > 1 ? square.times(square) : square;
    }
    return power;
  }

  /**
   * From exp at a small scale, by tanh(2z) = 2 tanh(z) / (1 + tanh(z)^2), in which nothing grows.
   */
  private NumberMatrix tanh(NumberMatrix z) {
    // Intermediate values would be large near the poles, where a norm above 1 can reach.
    int doublings = (int) Math.max(0, z.log2OfNorm() + (z.isComponentwise() ? 2 : 0));
    NumberMatrix less = exponentials(z.timesPowerOfTwo(1 - doublings), 0, 1).expMinusOne();
    NumberMatrix t = less.times(less.copy().addIdentity(2).inverse().addNoise());
    for (int i = 0; i < doublings; i++) {
      t = t.times(t.times(t).addIdentity(1).inverse().addNoise()).times(2);
    }
    squarings += doublings;
    cancelled += Math.scalb(1.0, doublings);
    return t;
  }

  /** From the last level up. */
  private static NumberMatrix fraction(ContinuedFraction g, NumberMatrix z) {
    NumberMatrix tail = polynomial(g.denominator(g.length()), z);
    for (int i = g.length() - 1; i >= 0; i--) {
      ContinuedFraction.Level level = g.levels.get(i);
      NumberMatrix below = polynomial(level.gamma, z).times(tail.inverse());
      tail = polynomial(g.denominator(i), z).add(-1, polynomial(level.alpha, z).times(below));
    }
    return tail;
  }

  private static NumberMatrix polynomial(Polynomial p, NumberMatrix z) {
    NumberMatrix identity = z.identity();
    NumberMatrix sum = identity.times(p.coefficient(Math.max(0, p.degree())));
    for (int j = p.degree() - 1; j >= 0; j--) {
      sum = sum.times(z).add(1, identity.times(p.coefficient(j)));
    }
    return sum;
  }
}
