package org.cfmatrix.spark.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import org.apache.commons.numbers.complex.Complex;

/** A = Q D Q', where Q is a product of random plane rotations, so that f(A) = Q f(D) Q'. */
public final class Rotated extends Sample {
  private final double[] eigenvalues;
  private final List<Rotation> rotations = new ArrayList<>();

  private static final class Rotation {
    final int first;
    final int second;
    final double cosine;
    final Complex sine;

    Rotation(int first, int second, double angle, double phase) {
      this.first = first;
      this.second = second;
      cosine = Math.cos(angle);
      sine = Complex.ofCis(phase).multiply(Math.sin(angle));
    }

    Complex[] turn(Complex x, Complex y, Complex s) {
      return new Complex[] {
        x.multiply(cosine).add(y.multiply(s)), y.multiply(cosine).subtract(x.multiply(s.conj()))
      };
    }

    void apply(Complex[] x, double sign) {
      Complex[] turned = turn(x[first], x[second], sine.multiply(sign));
      x[first] = turned[0];
      x[second] = turned[1];
    }
  }

  /** Each rotation couples two rows that are at most the reach apart. */
  public Rotated(double[] eigenvalues, int reach, boolean complex, long seed) {
    super(eigenvalues.length, seed);
    this.eigenvalues = eigenvalues;
    int size = v.length;
    for (int i = 0; i < size; i++) {
      add(i, i, real(eigenvalues[i]));
    }
    Random random = new Random(seed + 1);
    for (int k = 0; k < 2 * size && size > 1; k++) {
      int first = k < size ? k * 2 % size : random.nextInt(size);
      int second = (first + 1 + random.nextInt(Math.min(reach, size - 1))) % size;
      double phase = complex ? 6 * random.nextDouble() : 0;
      rotate(new Rotation(first, second, 3 * random.nextDouble(), phase));
    }
  }

  /** Random values from low to high, with both ends among them. */
  public static double[] between(int size, double low, double high) {
    double[] values = new Random(7).doubles(size).map(x -> low + (high - low) * x).toArray();
    values[0] = low;
    values[size - 1] = high;
    return values;
  }

  /** Keeps A exactly Hermitian. */
  private void rotate(Rotation g) {
    rotations.add(g);
    Map<Integer, Complex> first = rows.get(g.first);
    Map<Integer, Complex> second = rows.get(g.second);
    TreeSet<Integer> columns = new TreeSet<>(first.keySet());
    columns.addAll(second.keySet());
    columns.addAll(Arrays.asList(g.first, g.second));
    for (int j : columns) {
      Complex[] turned =
          g.turn(first.getOrDefault(j, Complex.ZERO), second.getOrDefault(j, Complex.ZERO), g.sine);
      first.put(j, turned[0]);
      second.put(j, turned[1]);
    }
    Complex[] top = g.turn(first.get(g.first), first.get(g.second), g.sine.conj());
    Complex[] bottom = g.turn(second.get(g.first), second.get(g.second), g.sine.conj());
    first.put(g.first, real(top[0].getReal()));
    first.put(g.second, top[1]);
    second.put(g.first, top[1].conj());
    second.put(g.second, real(bottom[1].getReal()));
    for (int j : columns) {
      if (j != g.first && j != g.second) {
        rows.get(j).put(g.first, first.get(j).conj());
        rows.get(j).put(g.second, second.get(j).conj());
      }
    }
  }

  public Complex[] exact(UnaryOperator<Complex> f) {
    Complex[] y = v.clone();
    for (int k = rotations.size() - 1; k >= 0; k--) {
      rotations.get(k).apply(y, -1);
    }
    Arrays.setAll(y, i -> y[i].multiply(f.apply(real(eigenvalues[i]))));
    rotations.forEach(g -> g.apply(y, 1));
    return y;
  }
}
