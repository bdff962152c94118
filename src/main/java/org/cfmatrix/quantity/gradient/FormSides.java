package org.cfmatrix.quantity.gradient;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.MassOperator;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.quantity.Call;
import org.cfmatrix.quantity.Ranges;
import org.cfmatrix.sparse.Places;

/**
 * The two sides of the form sum of a_j.' f(B) b_j, for B = inv(M) A. Its gradient is a sum of terms
 * x y.', where y is a function of B times b, and x one of inv(M.') A.' times inv(M.') a.
 */
final class FormSides {
  /** For B and for its counterpart. Their results may leave the range of doubles. */
  final Call call;

  final Call mirrored;
  final List<Solution> left = new ArrayList<>();
  final List<Solution> right = new ArrayList<>();
  final Places places;
  final int mostInLine;

  /** Whether the gradient is. */
  final boolean real;

  /** The largest relative error of a vector so far. */
  double reached;

  FormSides(Call given, List<Vec> a, List<Vec> b, Places places) {
    Settings settings = given.settings.copy();
    settings.normalize = true;
    call = given.with(settings);
    mirrored = call.on(call.engine.transpose());
    this.places = places;
    mostInLine = places.mostInLine(call.size());
    real =
        call.analysis.isReal()
            && call.time.getImaginary() == 0
            && (call.f.isReal() && !settings.cutAbove)
            && Stream.concat(a.stream(), b.stream()).noneMatch(Vec::isComplex);
    a.forEach(vector -> left.add(overMass(mirrored, given, vector)));
    b.forEach(vector -> right.add(unit(vector)));
  }

  private static Solution unit(Vec v) {
    int twos = Ranges.exponent(v);
    return new Solution(Ranges.scaled(v, twos), twos * Math.log(2), 0, 0, 0, Obstacle.ROUNDING);
  }

  /** Divides by the mass matrix of a call, in the scale of the given one. */
  static Solution overMass(Call call, Call given, Vec v) {
    Solution x = unit(v);
    MassOperator quotient = call.analysis.quotient;
    SparseMatrix mass = given.analysis.givenMass();
    if (quotient == null || mass == null) {
      return x;
    }
    Vec y = quotient.divideAccurately(x.y.as(v.isComplex() || !quotient.isReal()), call.work);
    return unit(y)
        .timesExp(
            x.logScale + Math.log(quotient.mass.enclosure().radius() / mass.enclosure().radius()));
  }

  static boolean hasOneSign(Vec v) {
    return v.isNonnegative() || negated(v).isNonnegative();
  }

  private static Vec negated(Vec v) {
    Vec copy = v.copy();
    copy.scale(-1);
    return copy;
  }

  /** Returns f(t B) x for each time, or the same for the counterpart. */
  static List<Solution> images(
      Call side, ScalarFunction f, List<Complex> times, Solution x, double tolerance) {
    if (!x.y.isNonnegative() && hasOneSign(x.y)) {
      // Uniformisation takes only nonnegative vectors.
      List<Solution> negated = images(side, f, times, x.withEntries(negated(x.y)), tolerance);
      negated.replaceAll(y -> y.withEntries(negated(y.y)));
      return negated;
    }
    List<Solution> images =
        new ArrayList<>(
            times.isEmpty()
                ? Collections.emptyList()
                : side.of(f, side.time).solve(times, x.y, 0, tolerance));
    images.replaceAll(y -> y.timesExp(x.logScale));
    return images;
  }
}
