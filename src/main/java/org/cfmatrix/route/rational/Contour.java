package org.cfmatrix.route.rational;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.runtime.Interruption;
import org.cfmatrix.scalar.GaussRule;
import org.cfmatrix.scalar.Scalars;

/** The boundary of a union of discs that holds given points well inside, as arcs. */
final class Contour {
  /** A point needs no disc of its own if it lies within this share of another's radius. */
  private static final double CORE = 0.4;

  /** A disc. */
  static final class Disc {
    final Complex centre;
    final double radius;

    Disc(Complex centre, double radius) {
      this.centre = centre;
      this.radius = radius;
    }
  }

  /** A node of a rule for the integral over the contour, divided by 2 pi i. */
  static final class Node {
    final Complex point;
    final Complex weight;

    /** How far rounding moves the point, in roundings of the radius. */
    final double displacement;

    Node(Complex centre, Complex offset, double share) {
      point = centre.add(offset);
      weight = offset.multiply(share);
      displacement = point.abs() / offset.abs();
    }
  }

  final List<Disc> discs = new ArrayList<>();

  /** In radii, about how far an arc keeps from the singularities of f. */
  final double clearance;

  Contour(double clearance) {
    this.clearance = clearance;
  }

  /** If so, each node above the real axis is followed by its mirror image. */
  boolean isSymmetric() {
    return discs.stream().allMatch(disc -> disc.centre.getImaginary() == 0);
  }

  /** Whether the point lies well inside. */
  boolean holds(Complex z) {
    // Points come in the order of their discs, so the latest is the likeliest.
    for (int i = discs.size() - 1; i >= 0; i--) {
      if (Scalars.distance(z, discs.get(i).centre) <= CORE * discs.get(i).radius) {
        return true;
      }
    }
    return false;
  }

  /**
   * Gauss rules on the arcs.
   *
   * @param shrink a factor for all radii
   * @param accuracy the logarithm of the factor by which the rule's error is below the integrand
   */
  List<Node> nodes(double shrink, double accuracy) {
    Map<Integer, GaussRule> rules = new HashMap<>();
    List<Node> nodes = new ArrayList<>();
    boolean symmetric = isSymmetric();
    for (Disc disc : discs) {
      Interruption.check();
      double radius = shrink * disc.radius;
      Deque<double[]> arcs = new ArrayDeque<>(openArcs(disc, shrink, symmetric ? 0 : -Math.PI));
      while (!arcs.isEmpty()) {
        double[] arc = arcs.pop();
        double middle = (arc[0] + arc[1]) / 2;
        double half = (arc[1] - arc[0]) / 2;
        // The height of Bernstein's ellipse around the arc, within which the integrand is analytic.
        double room = distanceToCores(disc.centre.add(Complex.ofPolar(radius, middle))) / radius;
        double height = Math.min(clearance, room) / half;
        if (height < 1 && half > Scalars.EPSILON) {
          arcs.push(new double[] {middle, arc[1]});
          arcs.push(new double[] {arc[0], middle});
          continue;
        }
        double rate = 2 * Math.log(Math.max(1, height) + Math.hypot(1, height));
        GaussRule rule = rules.computeIfAbsent((int) Math.ceil(accuracy / rate), GaussRule::new);
        for (int k = 0; k < rule.nodes.length; k++) {
          Complex offset = Complex.ofPolar(radius, middle + half * rule.nodes[k]);
          double share = half * rule.weights[k] / (2 * Math.PI);
          nodes.add(new Node(disc.centre, offset, share));
          if (symmetric) {
            nodes.add(new Node(disc.centre, offset.conj(), share));
          }
        }
      }
    }
    return nodes;
  }

  private double distanceToCores(Complex z) {
    double least = Double.POSITIVE_INFINITY;
    for (Disc disc : discs) {
      least = Math.min(least, Scalars.distance(z, disc.centre) - CORE * disc.radius);
    }
    return least;
  }

  /** The ranges of angles from the first to pi in which no other disc covers the circle. */
  private List<double[]> openArcs(Disc disc, double shrink, double first) {
    List<double[]> covered = new ArrayList<>();
    for (Disc other : discs) {
      Complex offset = other.centre.subtract(disc.centre);
      double distance = offset.abs();
      double own = shrink * disc.radius;
      double others = shrink * other.radius;
      if (!other.equals(disc) && distance < own + others && distance + others > own) {
        double half = angle(Math.max(own, distance), Math.min(own, distance), others);
        for (int turn = -1; turn <= 1; turn++) {
          double middle = offset.arg() + 2 * Math.PI * turn;
          covered.add(new double[] {middle - half, middle + half});
        }
      }
    }
    covered.add(new double[] {Math.PI, Math.PI});
    covered.sort(Comparator.comparingDouble(range -> range[0]));
    List<double[]> open = new ArrayList<>();
    double from = first;
    for (double[] range : covered) {
      if (Math.min(range[0], Math.PI) > from + Scalars.EPSILON * 8) {
        open.add(new double[] {from, Math.min(range[0], Math.PI)});
      }
      from = Math.max(from, range[1]);
    }
    return open;
  }

  /**
   * The angle between the sides a and b of a triangle, for a at least b; pi if c is too long.
   * Kahan's formula keeps its digits where circles nearly touch, so that their arcs still meet.
   */
  private static double angle(double a, double b, double c) {
    double excess = Math.max(0, b >= c ? c - (a - b) : b - (a - c));
    double room = (a - c) + b;
    return room > 0
        ? 2 * Math.atan(Math.sqrt(((a - b) + c) / (a + (b + c)) * (excess / room)))
        : Math.PI;
  }
}
