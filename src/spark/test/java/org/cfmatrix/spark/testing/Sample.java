package org.cfmatrix.spark.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** A small sparse A with a vector v, on the driver. */
public class Sample {
  public final List<Map<Integer, Complex>> rows = new ArrayList<>();
  public final Complex[] v;

  /** The label of each index, ascending. */
  public IntToLongFunction labels = i -> i;

  /** A zero matrix, and a random real vector. */
  public Sample(int size, long seed) {
    Random random = new Random(seed);
    v = new Complex[size];
    for (int i = 0; i < size; i++) {
      rows.add(new TreeMap<>());
      v[i] = real(random.nextGaussian());
    }
  }

  public static Complex real(double x) {
    return Complex.ofCartesian(x, 0);
  }

  /** A Markov chain on a ring with a drift and some far jumps; its columns add up to zero. */
  public static Sample chain(int size, int jumps, long seed) {
    Sample chain = new Sample(size, seed);
    Random random = new Random(seed + 1);
    for (int i = 0; i < size; i++) {
      chain.jump(i, (i + 1) % size, 1 + random.nextDouble());
      chain.jump(i, (i + size - 1) % size, random.nextDouble());
      chain.v[i] = real(chain.v[i].abs());
    }
    for (int k = 0; k < jumps; k++) {
      chain.jump(random.nextInt(size), random.nextInt(size), random.nextDouble());
    }
    return chain;
  }

  private void jump(int from, int to, double rate) {
    add(to, from, real(rate));
    add(from, from, real(-rate));
  }

  public void add(int row, int column, Complex value) {
    rows.get(row).merge(column, value, Complex::add);
  }

  /** Makes the matrix D A inv(D), the vector D v, and each of the results y into D y. */
  public void changeUnits(IntToDoubleFunction scale, Complex[]... results) {
    for (int i = 0; i < v.length; i++) {
      double own = scale.applyAsDouble(i);
      rows.get(i).replaceAll((j, entry) -> entry.multiply(own / scale.applyAsDouble(j)));
      v[i] = v[i].multiply(own);
      for (Complex[] y : results) {
        y[i] = y[i].multiply(own);
      }
    }
  }

  /** The entries in a random order. */
  public List<Row> entries() {
    List<Row> all = new ArrayList<>();
    for (int i = 0; i < v.length; i++) {
      long row = labels.applyAsLong(i);
      rows.get(i)
          .forEach(
              (j, a) ->
                  all.add(
                      RowFactory.create(
                          row, labels.applyAsLong(j), a.getReal(), a.getImaginary())));
    }
    Collections.shuffle(all, new Random(1));
    return all;
  }

  public Dataset<Row> matrix(SparkSession spark) {
    return matrix(spark, entries());
  }

  public static Dataset<Row> matrix(SparkSession spark, List<Row> entries) {
    return dataset(spark, entries, "row long, column long, value double, imaginary double");
  }

  public Dataset<Row> vector(SparkSession spark) {
    List<Row> all =
        IntStream.range(0, v.length)
            .mapToObj(
                i -> RowFactory.create(labels.applyAsLong(i), v[i].getReal(), v[i].getImaginary()))
            .collect(Collectors.toList());
    return dataset(spark, all, "row long, value double, imaginary double");
  }

  public static Dataset<Row> dataset(SparkSession spark, List<Row> rows, String schema) {
    return spark.createDataFrame(
        JavaSparkContext.fromSparkContext(spark.sparkContext()).parallelize(rows, 2),
        StructType.fromDDL(schema));
  }

  /** Collects a result, which must have every label once, in order. */
  public Complex[] collect(Dataset<Row> result) {
    List<Row> found = result.collectAsList();
    long[] expected = IntStream.range(0, v.length).mapToLong(labels).toArray();
    if (!Arrays.equals(expected, found.stream().mapToLong(row -> row.getLong(0)).toArray())) {
      throw new AssertionError("The result has other labels than the problem: " + found);
    }
    Complex[] y = new Complex[v.length];
    for (int i = 0; i < y.length; i++) {
      Row row = found.get(i);
      y[i] = Complex.ofCartesian(row.getDouble(1), row.size() > 2 ? row.getDouble(2) : 0);
    }
    return y;
  }

  /** exp(t A) v by Taylor's series, in steps so short that no term is larger than the first. */
  public Complex[] taylor(Complex t) {
    double norm =
        rows.stream()
            .mapToDouble(row -> row.values().stream().mapToDouble(Complex::abs).sum())
            .max()
            .orElse(0);
    int steps = 1 + (int) (norm * t.abs());
    Complex[] y = v.clone();
    for (int step = 0; step < steps; step++) {
      Complex[] term = y.clone();
      for (int k = 1; k <= 20; k++) {
        term = product(t.divide((double) steps * k), term);
        for (int i = 0; i < y.length; i++) {
          y[i] = y[i].add(term[i]);
        }
      }
    }
    return y;
  }

  private Complex[] product(Complex factor, Complex[] x) {
    Complex[] y = new Complex[x.length];
    for (int i = 0; i < y.length; i++) {
      Complex sum = Complex.ZERO;
      for (Map.Entry<Integer, Complex> entry : rows.get(i).entrySet()) {
        sum = sum.add(entry.getValue().multiply(x[entry.getKey()]));
      }
      y[i] = sum.multiply(factor);
    }
    return y;
  }

  public static double relativeError(Complex[] exact, Complex[] y) {
    double norm = Arrays.stream(exact).mapToDouble(Complex::abs).reduce(0, Math::hypot);
    double error =
        IntStream.range(0, y.length)
            .mapToDouble(i -> y[i].subtract(exact[i]).abs())
            .reduce(0, Math::hypot);
    return error == 0 ? 0 : error / norm;
  }
}
