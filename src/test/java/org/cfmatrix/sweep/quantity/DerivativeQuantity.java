package org.cfmatrix.sweep.quantity;

import java.util.function.UnaryOperator;
import org.cfmatrix.Method;
import org.cfmatrix.Result;
import org.cfmatrix.sweep.arithmetic.Entries;
import org.cfmatrix.sweep.arithmetic.FillPattern;
import org.cfmatrix.sweep.arithmetic.SparseLu;
import org.cfmatrix.sweep.arithmetic.Wide;
import org.cfmatrix.sweep.arithmetic.WideArray;
import org.cfmatrix.sweep.arithmetic.WideMatrix;
import org.cfmatrix.sweep.arithmetic.WideSparse;
import org.cfmatrix.sweep.dense.DenseFunctions;
import org.cfmatrix.sweep.dense.DenseShape;
import org.cfmatrix.sweep.grid.Grid;
import org.cfmatrix.sweep.problem.Call;
import org.cfmatrix.sweep.problem.Case;
import org.cfmatrix.sweep.problem.PlainWay;
import org.cfmatrix.sweep.problem.Reference;
import org.cfmatrix.sweep.problem.Trial;
import org.cfmatrix.sweep.request.Scalar;
import org.cfmatrix.sweep.shape.Oracle;
import org.cfmatrix.sweep.shape.Shape;
import org.cfmatrix.sweep.sparse.Scheme;
import org.cfmatrix.sweep.sparse.SparseShape;

/**
 * The derivative of f(A + s D) v. Its true value comes from the block matrix for a small A, from
 * the derivative of a {@link Scheme} for a sparse one, and from a shift for a {@link Grid}.
 */
public class DerivativeQuantity extends Quantity {
  /** The relative change of the data from which the condition follows. */
  private static final double STEP = 0x1p-50;

  private final Shape shape = problem.shape;
  private final int size = problem.matrix.size;
  private final Scalar f = placement.function(placement.times[0], 0);
  private final Entries a = problem.matrix.map((i, j, value) -> value.rounded());
  private final boolean dense = size <= DenseShape.LARGEST && shape instanceof DenseShape;
  private final String kind =
      shape instanceof Grid ? "shift" : dice.pick("pattern", "random", "entry", "itself", "shift");
  int exponent = dice.pick(0, 0, -664, 664);
  private final boolean matrixFree =
      (problem.method == Method.AUTO || problem.method == Method.KRYLOV)
          && !(problem.kind.isComponentwise() && size > Shape.SMALL)
          && dice.chance(0.1);

  /** A subclass may put another in its place. */
  Entries d = drawDirection();

  public DerivativeQuantity(Case problem, boolean asHandle) {
    super(problem, asHandle);
  }

  private Entries drawDirection() {
    boolean complex = dice.chance(a.isReal() ? 0.1 : 0.5);
    switch (kind) {
      case "shift":
        return shape.mass;
      case "itself":
        return a;
      case "pattern":
        return a.map((i, j, value) -> value.times(Wide.gaussian(dice, complex)).rounded());
      default:
        Entries sum = new Entries(size);
        for (int k = kind.equals("entry") ? 1 : 3 * size; k > 0; k--) {
          sum.add(dice.nextInt(size), dice.nextInt(size), Wide.gaussian(dice, complex));
        }
        return sum.map((i, j, value) -> value.rounded());
    }
  }

  @Override
  Reference[] trueColumns() {
    boolean singular =
        f.family.hasCut() && shape.hasEigenvalue(Wide.ZERO, placement.scale, placement.shift);
    if (singular
        || placement.outsideDomain
        || (problem.request.transposes() && shape.hasMass)
        || scaledDirection().map((i, j, z) -> z.scalb(-exponent).minus(d.get(i, j))).count() > 0) {
      return new Reference[0];
    }
    Reference[] references = new Reference[problem.vectors.length];
    for (int j = 0; j < references.length; j++) {
      references[j] = reference(problem.vectors[j], f.exponent + problem.exponents[j] + exponent);
    }
    return references;
  }

  private Reference reference(WideMatrix v, int scale) {
    Oracle.Action plain = oracle().act(f, v);
    double condition = plain.sensitivity(dice) / plain.value().norm();
    WideMatrix value;
    WideMatrix noisy;
    WideMatrix moved;
    WideMatrix other =
        v.plus(WideMatrix.gaussian(size, dice, false).normalized().times(STEP * v.norm()));
    if (shape instanceof Grid) {
      value = byShift(v, 1);
      noisy = byShift(v, 1.7);
      moved = byShift(other, 1);
    } else {
      value = derivative(a, Scheme.VALUE_DIGITS, v);
      noisy =
          derivative(a.map((i, j, z) -> z.jittered(dice)), Scheme.CHECK_DIGITS, v.jittered(dice));
      moved = derivative(changed(), Scheme.CHECK_DIGITS, other);
    }
    if (f.family == Scalar.Family.SIGN
        && value.norm() * a.largestEntry() < 1e-22 * d.largestEntry() * v.norm()) {
      // The sign is constant in this direction, and the references leave only their rounding.
      return new Reference(v.times(0), v.times(0), Double.POSITIVE_INFINITY, Double.MIN_EXPONENT);
    }
    double sensitivity = Math.max(condition * value.norm(), moved.minus(value).norm() / STEP);
    return referenceFor(value, noisy, sensitivity, scale);
  }

  /** The reference for what is asked of this derivative. */
  Reference referenceFor(WideMatrix value, WideMatrix noisy, double sensitivity, int scale) {
    return new Reference(value, noisy, sensitivity, scale);
  }

  /** A with each entry changed relative to the norm, or to itself where that is what counts. */
  private Entries changed() {
    boolean componentwise = problem.kind.isComponentwise() && !problem.matrixFree && !matrixFree;
    double norm = a.largestEntry();
    return a.map(
        (i, j, z) -> z.plus(Wide.of(STEP * dice.sign() * (componentwise ? z.abs() : norm))));
  }

  private WideMatrix derivative(Entries matrix, int digits, WideMatrix v) {
    if (dense) {
      return byBlock(WideMatrix.of(size, size, matrix::get), v);
    }
    // A scheme takes the change of M\A.
    FillPattern pattern =
        FillPattern.of(shape.mass, Double.POSITIVE_INFINITY)
            .orElseThrow(IllegalStateException::new);
    SparseLu mass = new SparseLu(pattern, pattern.scatter(shape.mass));
    WideSparse change = new WideSparse(d);
    UnaryOperator<WideArray> direction = x -> mass.solve(change.times(x));
    return Scheme.cheapest((SparseShape) shape, placement.scale, placement.shift, f)
        .map(s -> s.approximate(matrix, digits).derivative(direction, WideArray.of(v)).toVector())
        .orElseGet(() -> v.times(Double.NaN));
  }

  private WideMatrix byBlock(WideMatrix matrix, WideMatrix v) {
    WideMatrix inverse = shape.mass.rounded().inverse();
    WideMatrix x = inverse.times(matrix);
    WideMatrix e = inverse.times(d.rounded());
    double factor = e.norm() == 0 || x.norm() == 0 ? 1 : x.norm() / e.norm() / 1024;
    WideMatrix whole =
        DenseFunctions.evaluate(
            f,
            WideMatrix.of(
                2 * size,
                2 * size,
                (i, j) ->
                    i / size == j / size
                        ? x.get(i % size, j % size)
                        : i < j ? e.get(i, j - size).times(factor) : Wide.ZERO));
    return WideMatrix.of(size, size, (i, j) -> whole.get(i, j + size).over(Wide.of(factor)))
        .times(v);
  }

  /** A central difference, with a step far below the distance over which f changes. */
  private WideMatrix byShift(WideMatrix v, double share) {
    WideMatrix spectrum = placement.spectrum();
    double reach = Double.POSITIVE_INFINITY;
    for (int i = 0; i < spectrum.rows; i++) {
      reach = Math.min(reach, f.reach(spectrum.get(i)));
    }
    Wide step = Wide.of(share * 1e-10 * reach);
    return shifted(step, v).minus(shifted(step.negate(), v)).map(z -> z.over(step.times(2)));
  }

  private WideMatrix shifted(Wide step, WideMatrix v) {
    Wide shift = placement.shift.plus(step);
    return shape.oracle(problem.matrix, placement.scale, shift).act(f, v).value();
  }

  private Entries scaledDirection() {
    return d.map((i, j, value) -> value.scalb(exponent).rounded());
  }

  @Override
  void complete(Trial trial) {
    trial.plainCost = () -> PlainWay.derivative(problem, asHandle);
  }

  @Override
  public Result solve() {
    return operator(Call.options(problem))
        .frechet(
            passed(scaledDirection(), matrixFree), columns(problem.vectors, problem.exponents));
  }

  @Override
  public String toString() {
    return "derivative D=" + kind + "*2^" + exponent + (matrixFree ? " matrix-free" : "");
  }
}
