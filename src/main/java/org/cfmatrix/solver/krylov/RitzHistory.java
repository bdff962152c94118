package org.cfmatrix.solver.krylov;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.solver.Domain;

/** The Ritz values of past cycles, thinned out to those that decide the fit of a fraction. */
final class RitzHistory {
  /** The outermost value is kept in each of so many directions. */
  private static final int DIRECTIONS = 32;

  private final ScalarFunction function;
  private final boolean symmetric;
  private final List<Complex> values = new ArrayList<>();

  RitzHistory(KrylovProblem problem, ScalarFunction function) {
    this.function = function;
    // Real data must keep a region that is its own mirror image, to get a real fraction.
    symmetric = problem.operator.isReal() && !problem.v.isComplex();
  }

  /** Not to be changed. */
  List<Complex> values() {
    return values;
  }

  void add(List<Complex> ritz) {
    values.addAll(ritz);
    if (values.size() > 4 * DIRECTIONS) {
      thin();
    }
  }

  /** Keeps the outermost, and the nearest to 0 and to a singularity. */
  private void thin() {
    List<ToDoubleFunction<Complex>> measures = new ArrayList<>();
    measures.add(Complex::abs);
    measures.add(z -> Domain.clearance(function, z) / z.abs());
    for (int i = 0; i < DIRECTIONS; i++) {
      Complex direction = Complex.ofCis(2 * Math.PI * i / DIRECTIONS);
      measures.add(z -> z.multiply(direction).getReal());
    }
    Set<Complex> kept = new LinkedHashSet<>();
    for (ToDoubleFunction<Complex> measure : measures) {
      Complex z = Collections.min(values, Comparator.comparingDouble(measure));
      kept.add(z);
      if (symmetric) {
        kept.add(z.conj());
      }
    }
    values.clear();
    values.addAll(kept);
  }
}
