package org.cfmatrix.quantity.gradient;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.analysis.Analysis;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.function.Exponential;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.quantity.Call;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.GaussRule;

/**
 * The gradient for exp and its relatives. The derivative of phi_k(z B) in the direction E is z
 * times the integral of exp((1 - s) z B) E s^k phi_k(s z B) over s from 0 to 1, so all nodes of a
 * rule share the products of one solve on each side. Two rules show the error.
 */
final class TimeIntegral {
  /** Each rule has so many times the nodes of the one before. */
  private static final double GROWTH = 1.3;

  private static final int MOST_NODES = 20_000;

  /** Beyond so many nodes of Gauss's, those that crowd towards both ends are fewer. */
  private static final double MOST_GAUSS_NODES = 70;

  /** Up to this width of the spectrum a time is solved apart, and needs no factors. */
  private static final double SHORT = 300;

  private final FormSides sides;
  private final Formula formula;

  /** About the diameter of the spectrum of time B. */
  private final double width;

  private final boolean crowded;
  private double nodes;

  TimeIntegral(FormSides sides, Formula formula) {
    this.sides = sides;
    this.formula = formula;
    Analysis analysis = sides.call.analysis;
    Complex z = formula.terms.get(0).scale.multiply(sides.call.time).multiply(analysis.factor);
    double spread = analysis.operator().spread(sides.call.work.threads);
    width = 2 * z.abs() * (analysis.quotient == null ? spread : analysis.norm());
    Box box = analysis.operator().enclosure();
    boolean tall = box.top - box.bottom > 4 * (box.right - box.left);
    double radians = width * Math.abs(tall ? z.getReal() : z.getImaginary()) / z.abs();
    double digits = 3 - Math.log(sides.call.settings.tolerance);
    double gauss =
        2 + (Math.sqrt(width * digits) + digits / 4 + formula.terms.get(0).parameter) / 2;
    crowded = gauss > MOST_GAUSS_NODES && radians < MOST_GAUSS_NODES;
    nodes =
        crowded
            ? 2.4 * reach() * digits / (Math.PI * Math.PI)
            : Math.min(gauss + radians / 4, MOST_NODES / 2.0);
  }

  /** The half length of the crowded rule's variable. */
  private double reach() {
    return Math.log(width) + 3.7;
  }

  /** Each node as s, 1 - s and its weight. */
  private List<double[]> rule(int count) {
    List<double[]> rule = new ArrayList<>();
    GaussRule gauss = crowded ? null : new GaussRule(count);
    for (int i = 0; i < count; i++) {
      if (gauss != null) {
        rule.add(
            new double[] {
              (1 + gauss.nodes[i]) / 2, (1 - gauss.nodes[i]) / 2, gauss.weights[i] / 2
            });
      } else {
        // Trapezoids in the logarithms of s and 1 - s, which speed up where nothing changes any
        // more.
        double step = 2 * reach() / (count - 1);
        double u = i * step - reach();
        double x = u + 2 * Math.sinh(u) / width;
        double s = 1 / (1 + Math.exp(-x));
        double rest = 1 / (1 + Math.exp(x));
        rule.add(new double[] {s, rest, step * s * rest * (1 + 2 * Math.cosh(u) / width)});
      }
    }
    return rule;
  }

  /** Takes longer rules until the judge is content, or the errors of the vectors dominate. */
  Solution solve(double tolerance, Predicate<Solution> isAccurate) {
    List<Solution> sums =
        sums(Arrays.asList(rule((int) nodes), rule((int) (GROWTH * nodes) + 1)), tolerance);
    Solution coarse = sums.get(0);
    Solution fine = sums.get(1);
    while (true) {
      Solution checked = OuterSum.checked(fine, coarse);
      if (isAccurate.test(checked) || !(checked.error > 3 * fine.error)) {
        return checked;
      } else if (GROWTH * GROWTH * nodes > MOST_NODES) {
        return checked.withError(checked.error, Obstacle.OSCILLATION);
      }
      // Without a digit, the rule is far too short.
      nodes *= checked.relativeError() > 0.1 ? GROWTH * GROWTH : GROWTH;
      coarse = fine;
      fine = sums(Collections.singletonList(rule((int) (GROWTH * nodes) + 1)), tolerance).get(0);
    }
  }

  private List<Solution> sums(List<List<double[]>> rules, double tolerance) {
    List<double[]> all = new ArrayList<>();
    List<OuterSum> owners = new ArrayList<>();
    for (List<double[]> rule : rules) {
      all.addAll(rule);
      owners.addAll(Collections.nCopies(rule.size(), new OuterSum(sides)));
    }
    int batch = (int) Math.max(1, Math.min(all.size(), Heap.capacity() / 200 / sides.call.size()));
    sides.call.work.expectColumns(sides.right.size());
    for (Formula.Term term : formula.terms) {
      Complex z = term.scale.multiply(sides.call.time);
      int k = (int) term.parameter;
      for (int j = 0; j < sides.right.size(); j++) {
        for (int from = 0; from < all.size(); from += batch) {
          List<double[]> some = all.subList(from, Math.min(all.size(), from + batch));
          List<Solution> y =
              along(
                  sides.call,
                  k,
                  z,
                  some.stream().mapToDouble(node -> node[0]).toArray(),
                  sides.right.get(j),
                  tolerance);
          List<Solution> x =
              along(
                  sides.mirrored,
                  0,
                  z,
                  some.stream().mapToDouble(node -> node[1]).toArray(),
                  sides.left.get(j),
                  tolerance);
          for (int i = 0; i < some.size(); i++) {
            double[] node = some.get(i);
            owners
                .get(from + i)
                .add(
                    term.weight.multiply(z).multiply(node[2] * Math.pow(node[0], k)),
                    x.get(i),
                    y.get(i));
          }
        }
      }
    }
    return owners.stream().distinct().map(OuterSum::solution).collect(Collectors.toList());
  }

  /** Returns phi_k(s z B) x for each share s. */
  private List<Solution> along(
      Call side, int k, Complex z, double[] shares, Solution x, double tolerance) {
    Solution[] images = new Solution[shares.length];
    for (boolean isShort : new boolean[] {true, false}) {
      int[] own =
          IntStream.range(0, shares.length)
              .filter(i -> (crowded && shares[i] * width < SHORT) == isShort)
              .toArray();
      List<Complex> times =
          Arrays.stream(own)
              .mapToObj(i -> z.multiply(shares[i]).add(Complex.ZERO))
              .collect(Collectors.toList());
      side.work.keep(null);
      Iterator<Solution> found =
          FormSides.images(side, Exponential.phi(k), times, x, tolerance).iterator();
      Arrays.stream(own).forEach(i -> images[i] = found.next());
    }
    return Arrays.asList(images);
  }
}
