package org.cfmatrix.spark.bench;

import static org.cfmatrix.spark.testing.Sample.real;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.sql.SparkSession;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.spark.DistributedFunction;
import org.cfmatrix.spark.DistributedOptions;
import org.cfmatrix.spark.DistributedResult;
import org.cfmatrix.spark.testing.Rotated;
import org.cfmatrix.spark.testing.Sample;
import org.cfmatrix.spark.testing.Sessions;

/**
 * Solves a count of random problems from a first seed on, in several blocks. Prints each that is
 * not right, beside the outcome of one task, and then the counts. Fails if one is silently wrong.
 */
public final class Sweep {
  private static final int MOST_STEPS = 20_000;
  private static final String[] NAMES = {"exp", "sqrt", "invsqrt", "log", "sign", "cos", "tanh"};
  private static final Map<String, UnaryOperator<Complex>> FUNCTIONS = new TreeMap<>();

  static {
    FUNCTIONS.put("exp", Complex::exp);
    FUNCTIONS.put("sqrt", Complex::sqrt);
    FUNCTIONS.put("invsqrt", z -> z.pow(-0.5));
    FUNCTIONS.put("log", Complex::log);
    FUNCTIONS.put("sign", z -> real(Math.signum(z.getReal())));
    FUNCTIONS.put("cos", Complex::cos);
    FUNCTIONS.put("tanh", Complex::tanh);
  }

  private final Random random;
  private final int size;
  private final double tolerance;
  private String name = "exp";
  private String family;
  private Complex time = Complex.ONE;
  private Sample sample;
  private Complex[] exact;

  private Sweep(int seed) {
    random = new Random(seed * 7919L + 104729);
    random.nextDouble();
    size = 2 + (int) between(1, 400);
    tolerance = random.nextBoolean() ? 1e-10 : between(1e-11, 1e-3);
    if (seed % 2 == 0) {
      hermitian();
    } else {
      general();
    }
  }

  public static void main(String[] args) {
    Map<String, Integer> counts = new TreeMap<>();
    try (SparkSession spark = Sessions.threads()) {
      int first = Integer.parseInt(args[1]);
      for (int seed = first; seed < first + Integer.parseInt(args[0]); seed++) {
        Sweep problem = new Sweep(seed);
        String outcome = problem.solve(spark, 2 + seed % 3);
        counts.merge(outcome.split(" ", 2)[0], 1, Integer::sum);
        if (!outcome.startsWith("right")) {
          System.out.printf(
              "%d %s: %s; one task: %s%n", seed, problem, outcome, problem.solve(spark, 1));
        }
      }
    }
    System.out.println(counts);
    if (counts.containsKey("WRONG")) {
      throw new AssertionError("A result misses the tolerance and does not say so.");
    }
  }

  /** Uniform in the logarithm. */
  private double between(double low, double high) {
    return low * Math.pow(high / low, random.nextDouble());
  }

  private void hermitian() {
    name = NAMES[random.nextInt(NAMES.length)];
    boolean entire = name.equals("exp") || name.equals("cos");
    double top = entire || name.equals("tanh") ? between(1e-3, 300) : between(1e-8, 1e8);
    double bottom = top / between(1.01, 1e3);
    boolean indefinite = name.equals("sign") || (entire && random.nextBoolean());
    int distinct = random.nextInt(4) == 0 ? 1 + random.nextInt(4) : size;
    double[] values = new double[size];
    for (int i = 0; i < size; i++) {
      double sign = indefinite && random.nextBoolean() ? -1 : 1;
      values[i] = i < distinct ? sign * between(bottom, top) : values[i % distinct];
    }
    Rotated a = new Rotated(values, (int) between(1, size), random.nextBoolean(), random.nextInt());
    if (name.equals("exp")) {
      time = new Complex[] {real(-1), real(1), Complex.I, Complex.ofCis(2)}[random.nextInt(4)];
    }
    shapeVector(a);
    family = String.format(Locale.ROOT, "Hermitian %.1e to %.1e", bottom, top);
    sample = a;
    exact = a.exact(z -> FUNCTIONS.get(name).apply(z.multiply(time)));
  }

  private void general() {
    int kind = random.nextInt(5);
    family = new String[] {"chain", "random", "triangular", "skew", "absorbing"}[kind];
    boolean chain = kind == 0 || kind == 4;
    sample = chain ? Sample.chain(size, random.nextInt(size), size) : new Sample(size, size);
    for (int k = 0; k < (kind == 4 ? 1 + size / 8 : chain ? 0 : 3 * size); k++) {
      int i = random.nextInt(size);
      int j = random.nextInt(size);
      double entry = random.nextGaussian();
      if (kind == 4) {
        sample.add(i, i, real(-between(0.1, 20)));
      } else if (kind == 2) {
        sample.add(Math.min(i, j), Math.max(i, j), real(entry));
        sample.add(i, i, real(-0.5));
      } else {
        sample.add(i, j, real(entry));
        sample.add(j, i, real(kind == 3 ? -entry : 0));
      }
    }
    shapeVector(sample);
    time = real(between(0.01, 60));
    if (random.nextInt(3) == 0) {
      changeUnits();
    } else {
      exact = sample.taylor(time);
    }
  }

  /** Makes the matrix D A inv(D), and the vector D v or v. */
  private void changeUnits() {
    double spread = between(2, 1e8);
    boolean twoUnits = random.nextBoolean();
    boolean ofVector = random.nextBoolean();
    double[] scales =
        random.doubles(size).map(x -> Math.pow(spread, twoUnits ? Math.rint(x) : x)).toArray();
    family += String.format(Locale.ROOT, ", %s scaled by %.0e", ofVector ? "all" : "A", spread);
    Arrays.setAll(sample.v, i -> sample.v[i].divide(ofVector ? 1 : scales[i]));
    exact = sample.taylor(time);
    sample.changeUnits(i -> scales[i], exact);
  }

  private void shapeVector(Sample a) {
    int shape = random.nextInt(4);
    Arrays.setAll(a.v, i -> shape == 0 ? real(i == 1 ? 1 : 0) : shape == 1 ? Complex.ONE : a.v[i]);
  }

  private String solve(SparkSession spark, int partitions) {
    String fn = name;
    try (DistributedResult y =
        DistributedFunction.atTimes(
            sample.matrix(spark),
            sample.vector(spark),
            () -> MatrixFunction.named(fn),
            new Complex[] {time},
            DistributedOptions.defaults()
                .withTolerance(tolerance)
                .withMaxIterations(MOST_STEPS)
                .withPartitions(partitions))) {
      double error = Sample.relativeError(exact, sample.collect(y.value()));
      return String.format(
          Locale.ROOT,
          "%s (error %.1e, estimate %.1e, %s, %d products)",
          !y.converged() ? "warned" : error <= tolerance ? "right" : "WRONG",
          error,
          y.errorEstimate(),
          y.route(),
          y.products());
    } catch (CFMatrixException e) {
      return "refused (" + e.getMessage() + ")";
    }
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT, "%s, %s, order %d, t %s, tolerance %.0e", name, family, size, time, tolerance);
  }
}
