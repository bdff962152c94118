package org.cfmatrix.fraction;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;

/** Chooses the family and the length of a fraction, by measuring its error on a region. */
public final class Fitter {
  /** Below this, the error of a fraction is the rounding of its coefficients. */
  public static final double FINEST = 4 * Scalars.EPSILON;

  private final List<Family> families;
  private final double logScale;
  private final List<Complex> points = new ArrayList<>();
  private final List<Complex> values = new ArrayList<>();
  private double largestValue;

  private Fitter(ScalarFunction function, Region around, List<Family> families, double logScale) {
    Region region = around.beyond(function.zeroRadius());
    this.families = families;
    this.logScale = logScale;

    Coefficients all = function.values(region.points, logScale);
    for (int i = 0; i < all.size(); i++) {
      Complex value = all.get(i);
      if (value.isFinite()) {
        points.add(region.points.get(i));
        values.add(value);
        largestValue = Math.max(largestValue, value.abs());
      }
    }
  }

  /** A fitter among the fractions that the function adapts to the region. */
  public static Fitter of(ScalarFunction function, Region region) {
    double logScale = function.logScale(region);
    return new Fitter(function, region, function.families(region, logScale), logScale);
  }

  /** A fitter within one family, which is for the function over exp(logScale). */
  public static Fitter of(ScalarFunction function, Region region, Family family, double logScale) {
    return new Fitter(function, region, Collections.singletonList(family), logScale);
  }

  /** A fitter among the unscaled Pade fractions, which the region only measures. */
  public static Fitter ofPade(ScalarFunction function, Region region) {
    return new Fitter(function, region, Collections.singletonList(function.pade(region)), 0);
  }

  /**
   * A fitter that prefers another pencil for each fraction, as far as that meets the tolerance.
   *
   * @param form takes a pencil and its centre
   */
  public Fitter preferring(
      ScalarFunction function, Region region, BiFunction<Pencil, Complex, Pencil> form) {
    List<Family> both = new ArrayList<>();
    families.forEach(
        family -> both.add(family.map(pencil -> form.apply(pencil, family.centre), family.centre)));
    both.addAll(families);
    return new Fitter(function, region, both, logScale);
  }

  /** The predicted length of the shortest fraction that meets the tolerance. */
  public int predictedDegree(double tolerance) {
    int shortest = Integer.MAX_VALUE;
    for (Family family : families) {
      int degree = family.degreeFor(Math.max(tolerance, FINEST));
      if (degree <= family.longest) {
        shortest = Math.min(shortest, degree);
      }
    }
    return shortest;
  }

  /** A short fraction that meets the tolerance, or else the most accurate one found. */
  public Approximation fit(double tolerance) {
    return fit(tolerance, 0, Family.LONGEST);
  }

  /** Like {@link #fit(double)}, with a length in the given range as far as any family has one. */
  public Approximation fit(double tolerance, int shortest, int longest) {
    double goal = Math.max(tolerance, FINEST);
    List<Family> ordered = new ArrayList<>(families);
    if (ordered.size() > 1) {
      ordered.sort(Comparator.comparingLong(family -> rank(family, goal, shortest, longest)));
    }
    Approximation best = search(ordered.get(0), goal, shortest, longest);
    for (Family family : ordered.subList(1, ordered.size())) {
      // Another family is worth its cost only if truncation, not rounding, was the obstacle.
      boolean inReach = family.longest >= shortest && family.degreeFor(goal) <= longest;
      double shortfall = family.degreeFor(goal) > 4 * best.degree ? 1000 : 1;
      if (best.error > shortfall * Math.max(goal, 16 * FINEST) && inReach) {
        best = better(best, search(family, goal, shortest, longest));
      }
    }
    return best;
  }

  /** Shorter families come first, but those that cannot meet the range of lengths come last. */
  private static long rank(Family family, double goal, int shortest, int longest) {
    int degree = family.degreeFor(goal);
    long penalty =
        degree > Math.min(longest, family.longest) ? 2 : family.longest < shortest ? 1 : 0;
    return (penalty << 32) + degree;
  }

  /** The first family's fraction of this length if it meets the tolerance, else the best one. */
  public Approximation ofDegree(int degree, double tolerance) {
    Approximation best = measure(families.get(0), degree);
    for (Family family : families.subList(1, families.size())) {
      if (best.error > tolerance) {
        best = better(best, measure(family, degree));
      }
    }
    return best;
  }

  private Approximation search(Family family, double goal, int shortest, int longest) {
    int last = (int) Math.min(1.3 * family.degreeFor(FINEST) + 8, longest);
    last = Math.min(last, family.longest);
    int degree =
        Math.max(Math.max(shortest, family.shortest), Math.min(family.degreeFor(goal), last));
    Approximation best = measure(family, degree);
    while (best.error > goal && degree < last) {
      degree = Math.min(last, degree + 1 + degree / (best.error < 30 * goal ? 64 : 8));
      Approximation longer = measure(family, degree);
      if (best.error < 1e3 * FINEST && longer.error > best.error / 2) {
        break;
      }
      best = better(best, longer);
    }
    return best;
  }

  private static Approximation better(Approximation first, Approximation second) {
    return second.error < first.error ? second : first;
  }

  private Approximation measure(Family family, int wanted) {
    int degree = Math.min(Math.max(wanted, 1), family.longest);
    Pencil pencil = family.member(degree);
    PencilSolver solver = new PencilSolver(pencil);
    double error = 0;
    for (int i = 0; i < points.size(); i++) {
      error = Math.max(error, Scalars.distance(solver.value(points.get(i)), values.get(i)));
    }
    double relative = error == 0 ? 0 : error / largestValue;
    return new Approximation(
        pencil,
        degree,
        logScale,
        Double.isNaN(relative) ? Double.POSITIVE_INFINITY : relative,
        family.centre);
  }
}
