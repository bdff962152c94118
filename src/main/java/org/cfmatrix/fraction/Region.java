package org.cfmatrix.fraction;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.apache.commons.numbers.complex.Complex;

/** The points of the complex plane at which a fraction has to match its function. */
public final class Region {
  public final List<Complex> points;
  private final boolean normal;
  private final boolean filled;

  /**
   * Creates a region from one point or more.
   *
   * @param normal whether the points are eigenvalues of a normal matrix, so that only the values at
   *     them matter; otherwise the fraction must also converge around them as it grows
   */
  public Region(List<Complex> points, boolean normal) {
    this(points, normal, false);
  }

  private Region(List<Complex> points, boolean normal, boolean filled) {
    this.filled = filled;

    this.points = Collections.unmodifiableList(new ArrayList<>(points));
    this.normal = normal;
  }

  /** A region whose points follow a path so closely that nothing lies between them. */
  public static Region filled(List<Complex> points, boolean normal) {
    return new Region(points, normal, true);
  }

  boolean isFilled() {
    return filled;
  }

  public boolean isNormal() {
    return normal;
  }

  public Region map(UnaryOperator<Complex> map) {
    List<Complex> images = new ArrayList<>(points.size());
    for (Complex z : points) {
      images.add(map.apply(z));
    }
    return new Region(images, normal, filled);
  }

  /** Without the points within a positive radius of 0, unless that leaves none. */
  public Region beyond(double radius) {
    List<Complex> far = new ArrayList<>(points);
    boolean shrinks = radius > 0 && far.removeIf(z -> z.abs() <= radius) && !far.isEmpty();
    return shrinks ? new Region(far, normal, filled) : this;
  }

  public Region with(Complex point) {
    List<Complex> more = new ArrayList<>(points);
    more.add(point);
    return new Region(more, normal);
  }

  public double max(ToDoubleFunction<Complex> measure) {
    double largest = Double.NEGATIVE_INFINITY;
    for (Complex z : points) {
      largest = Math.max(largest, measure.applyAsDouble(z));
    }
    return largest;
  }

  public double min(ToDoubleFunction<Complex> measure) {
    return -max(z -> -measure.applyAsDouble(z));
  }
}
