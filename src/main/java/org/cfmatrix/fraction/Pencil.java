package org.cfmatrix.fraction;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;

/**
 * A rational function as an immutable linear system: r(z) = output' (T0 - z T1)^-1 rhs.
 *
 * <p>For a matrix, r(A)v = X output where X T0' - A X T1' = v rhs', which is the system with the
 * CF-matrix. A fraction with linear terms gives tridiagonal T0 and T1; higher powers widen the
 * band.
 */
public final class Pencil {
  private static final int ROWS_PER_COPY = 16;

  public final Band t0;
  public final Band t1;
  private final Coefficients rhs;
  private final Coefficients output;

  Pencil(Band t0, Band t1, Coefficients rhs, Coefficients output) {
    this.t0 = t0;
    this.t1 = t1;
    this.rhs = rhs;
    this.output = output;
  }

  public static Pencil constant(Complex value) {
    return ContinuedFraction.of(Polynomial.ofComplex(value)).pencil();
  }

  /** A band T(z) alone, from linear polynomials by row and column. Its value is zero. */
  public static Pencil ofEntries(
      int size, int reach, BiFunction<Integer, Integer, Polynomial> entries) {
    PencilBuilder builder = new PencilBuilder();
    for (int i = 0; i < size; i++) {
      for (int j = Math.max(0, i - reach); j <= Math.min(size - 1, i + reach); j++) {
        builder.add(i, j, entries.apply(i, j));
      }
    }
    return builder.build();
  }

  public int size() {
    return t0.size();
  }

  /** An entry of T0 - z T1. */
  public Polynomial entry(int row, int column) {
    return Polynomial.ofComplex(t0.get(row, column), t1.get(row, column).negate());
  }

  public Coefficients rhs() {
    return rhs.copy();
  }

  public Coefficients output() {
    return output.copy();
  }

  public boolean isReal() {
    return t0.entries.isReal() && t1.entries.isReal() && rhs.isReal() && output.isReal();
  }

  public Pencil times(Complex factor) {
    return new Pencil(t0, t1, rhs, output.times(factor));
  }

  /** Returns z to r(slope z + offset). */
  public Pencil substitute(Complex slope, Complex offset) {
    Band shifted = Scalars.isZero(offset) ? t0 : t0.plus(offset.negate(), t1);
    return new Pencil(shifted, slope.equals(Complex.ONE) ? t1 : t1.times(slope), rhs, output);
  }

  /** The same function, with the roles of the right-hand side and the output exchanged. */
  public Pencil transpose() {
    return new Pencil(t0.transpose(), t1.transpose(), output, rhs);
  }

  /** The sum of two functions: their systems side by side. */
  public Pencil plus(Pencil other) {
    return new Pencil(
        sideBySide(t0, other.t0),
        sideBySide(t1, other.t1),
        rhs.followedBy(other.rhs),
        output.followedBy(other.output));
  }

  /** Returns z to (r(z) - r(point)) / (z - point), which differs only in its right-hand side. */
  public Pencil dividedDifference(Complex point) {
    return new Pencil(t0, t1, t1.multiply(new PencilSolver(this).solve(point, rhs)), output);
  }

  /** Returns w to r(pole - 1/w), the function to apply to (pole I - A)^-1. */
  public Pencil invertedAt(Complex pole) {
    // T(z) is (T1 + w T(pole)) / w, so the value is w times that of a pencil in w.
    Band minusAtPole = t1.times(pole).plus(Scalars.real(-1), t0);
    return new Pencil(t1, minusAtPole, rhs, output).timesZ();
  }

  /** Returns z to z r(z): the unknown y with z output' x - y = 0. */
  private Pencil timesZ() {
    int[] place = placesBehindBorder();
    PencilBuilder builder = bordered(place, Polynomial.Z);
    builder.add(0, 0, Polynomial.of(-1));
    addRightHandSide(builder, place);
    return builder.build();
  }

  private void addRightHandSide(PencilBuilder builder, int[] place) {
    for (int i = 0; i < size(); i++) {
      builder.addRightHandSide(place[i], Polynomial.ofComplex(rhs.get(i)));
    }
  }

  /**
   * Returns 1/r: the unknown y with T x = rhs y and output' x = 1. A long rhs would fill the band,
   * so each group of its rows has a copy of y in front of it.
   */
  public Pencil reciprocal() {
    int[] place = placesBehindBorder();
    int copies = 0;
    for (int i = 0; i < size(); i++) {
      copies = Math.max(copies, Scalars.isZero(rhs.get(i)) ? 0 : (place[i] - 1) / ROWS_PER_COPY);
    }
    int[] copy = new int[size()];
    for (int i = 0; i < size(); i++) {
      int group = Math.min(copies, (place[i] - 1) / ROWS_PER_COPY);
      place[i] += group;
      copy[i] = group * (ROWS_PER_COPY + 1);
    }
    PencilBuilder builder = bordered(place, Polynomial.ONE);
    for (int i = 0; i < size(); i++) {
      builder.add(place[i], copy[i], Polynomial.ofComplex(rhs.get(i).negate()));
    }
    for (int group = 1; group <= copies; group++) {
      int at = group * (ROWS_PER_COPY + 1);
      builder.add(at, at, Polynomial.ONE);
      builder.add(at, at - ROWS_PER_COPY - 1, Polynomial.of(-1));
    }
    builder.addRightHandSide(0, Polynomial.ONE);
    return builder.build();
  }

  /** Returns z to (r(z) - constant) / z: the unknown y with output' x - z y = constant. */
  public Pencil minusOverZ(double constant) {
    int[] place = placesBehindBorder();
    PencilBuilder builder = bordered(place, Polynomial.ONE);
    builder.add(0, 0, Polynomial.Z.negate());
    builder.addRightHandSide(0, Polynomial.of(constant));
    addRightHandSide(builder, place);
    return builder.build();
  }

  /** Orders the unknowns by their distance behind an output, so that a border stays in the band. */
  private int[] placesBehindBorder() {
    int[] depth = new int[size()];
    List<Integer> order = new ArrayList<>();
    for (int i = 0; i < size(); i++) {
      depth[i] = i > 0 && Scalars.isZero(output.get(i)) ? depth[i - 1] + 1 : 0;
      order.add(i);
    }
    order.sort(Comparator.comparingInt(i -> depth[i]));
    int[] place = new int[size()];
    for (int i = 0; i < size(); i++) {
      place[order.get(i)] = i + 1;
    }
    return place;
  }

  /** T(z) below a new first equation that holds the output, and right of a new first unknown. */
  private PencilBuilder bordered(int[] place, Polynomial weight) {
    PencilBuilder builder = new PencilBuilder();
    for (int i = 0; i < size(); i++) {
      builder.add(0, place[i], weight.times(output.get(i)));
      for (int j = t0.firstColumn(i); j <= t0.lastColumn(i); j++) {
        builder.add(place[i], place[j], entry(i, j));
      }
    }
    return builder;
  }

  private static Band sideBySide(Band first, Band second) {
    Band both = new Band(first.size() + second.size(), Math.max(first.reach, second.reach));
    both.addBlock(0, first);
    both.addBlock(first.size(), second);
    return both;
  }
}
