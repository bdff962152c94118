package org.cfmatrix.fraction;

import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.scalar.Scalars;

/** Fractions of growing length for one function, already shifted and scaled to one region. */
public final class Family {
  /** Longer fractions cost more than any other way to the result. */
  public static final int LONGEST = 20_000;

  /** Only a caller's own n may choose a shorter member than this. */
  final int shortest;

  private final IntFunction<Pencil> member;
  private final DoubleUnaryOperator degreeForAccuracy;
  public final int longest;
  public final Complex centre;

  /**
   * Creates a family.
   *
   * @param member the pencil of each length
   * @param degreeForAccuracy a prediction of the length that gives the error exp(-argument)
   * @param longest the greatest length that can be built
   * @param centre a point well inside the region and far from all poles
   */
  public Family(
      IntFunction<Pencil> member,
      DoubleUnaryOperator degreeForAccuracy,
      int longest,
      Complex centre) {
    this(member, degreeForAccuracy, 0, longest, centre);
  }

  private Family(
      IntFunction<Pencil> member,
      DoubleUnaryOperator degreeForAccuracy,
      int shortest,
      int longest,
      Complex centre) {
    this.shortest = shortest;
    this.member = member;
    this.degreeForAccuracy = degreeForAccuracy;
    this.longest = longest;
    this.centre = centre;
  }

  /** The approximants of a fraction that is itself the function, and so is never cut short. */
  public static Family exactAt(int degree, IntFunction<Pencil> approximants, Complex centre) {
    return new Family(approximants, accuracy -> degree, degree, degree, centre);
  }

  /** The family with one member, which counts as having the given length. */
  public static Family only(Pencil pencil, int degree, Complex centre) {
    return new Family(n -> pencil, accuracy -> degree, degree, centre);
  }

  public Pencil member(int degree) {
    return member.apply(degree);
  }

  int degreeFor(double tolerance) {
    double predicted = degreeForAccuracy.applyAsDouble(-Math.log(tolerance));
    return predicted < 1e8 ? (int) Math.ceil(predicted) : 100_000_000;
  }

  public Family map(UnaryOperator<Pencil> map, Complex newCentre) {
    return new Family(n -> map.apply(member(n)), degreeForAccuracy, shortest, longest, newCentre);
  }

  /** Other fractions that converge at the same rate. */
  public Family withMembers(IntFunction<Pencil> others) {
    return new Family(others, degreeForAccuracy, longest, centre);
  }

  /** The family for z to f(slope z + offset). */
  public Family substitute(Complex slope, Complex offset) {
    return map(p -> p.substitute(slope, offset), centre.subtract(offset).divide(slope));
  }

  public Family times(Complex factor) {
    return map(p -> p.times(factor), centre);
  }

  public Family plus(Complex constant) {
    return Scalars.isZero(constant) ? this : map(p -> p.plus(Pencil.constant(constant)), centre);
  }

  /** The family for the sum of two functions, both at the same length. */
  public Family plus(Family other) {
    return new Family(
        n -> member(n).plus(other.member(n)),
        accuracy ->
            Math.max(
                degreeForAccuracy.applyAsDouble(accuracy),
                other.degreeForAccuracy.applyAsDouble(accuracy)),
        Math.min(longest, other.longest),
        centre.add(other.centre).divide(2));
  }
}
