package org.cfmatrix.function;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.runtime.Meter;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/** The caller's values of f, with a {@link Patch} wherever they have proved noise or 0/0. */
final class BlackBoxValues {
  /** The cost of a value, with the scan or the test that asks for it. */
  private static final double VALUE_COST = 400;

  /** More values that are not finite are no isolated points. */
  private static final int MOST_HOLES = 4;

  private static final int MOST_PATCHES = 64;

  /** Less noise, as a share of the values, is not worth a patch. */
  private static final double HARMLESS = 1e-13;

  final UnaryOperator<Complex[]> sampler;
  private final List<Patch> patches = new ArrayList<>();
  private final Set<Complex> tried = new HashSet<>();

  /** See {@link Noise#innermost}. */
  private DoubleUnaryOperator noiseNearZero = distance -> 0;

  /** By the rung at which the search begins. */
  private final Map<Double, DoubleUnaryOperator> noiseWithin = new HashMap<>();

  private boolean ofRealNumbers;
  private boolean nonzero;
  private double relativeNoise;

  BlackBoxValues(UnaryOperator<Complex[]> sampler) {
    this.sampler = sampler;
  }

  synchronized void allowRealOnly() {
    ofRealNumbers = true;
  }

  synchronized Complex[] at(Complex[] points) {
    return mended(points, given(points));
  }

  /** The same for very many points. */
  synchronized Coefficients at(Coefficients points) {
    if (!(sampler instanceof BulkSampler)) {
      return Coefficients.of(at(points.toArray()));
    }
    Meter.count(VALUE_COST * points.size());
    Coefficients values = ((BulkSampler) sampler).at(points);
    nonzero = nonzero || values.largestFinite() > 0;
    return patches.isEmpty() && values.isFinite()
        ? values
        : Coefficients.of(mended(points.toArray(), values.toArray()));
  }

  private Complex[] mended(Complex[] points, Complex[] given) {
    Complex[] values = patched(points, given);
    List<Complex> holes = new ArrayList<>();
    for (int i = 0; i < points.length && holes.size() <= MOST_HOLES; i++) {
      if (!values[i].isFinite() && !holes.contains(points[i])) {
        holes.add(points[i]);
      }
    }
    boolean mended = false;
    for (int i = 0; i < holes.size() && holes.size() <= MOST_HOLES; i++) {
      mended |= mend(holes.get(i));
    }
    return mended ? patched(points, given) : values;
  }

  private Complex[] given(Complex[] points) {
    Meter.count(VALUE_COST * points.length);
    Complex[] values;
    try {
      values = sampler.apply(points);
    } catch (RuntimeException | AssertionError e) {
      if (!ofRealNumbers
          || e instanceof CFMatrixException
          || Arrays.stream(points).allMatch(z -> z.getImaginary() == 0)) {
        throw e;
      }
      values = new Complex[points.length];
      Complex[] real =
          Arrays.stream(points).filter(z -> z.getImaginary() == 0).toArray(Complex[]::new);
      Complex[] atReal = real.length == 0 ? real : given(real);
      for (int i = 0, next = 0; i < points.length; i++) {
        values[i] = points[i].getImaginary() == 0 ? atReal[next++] : Scalars.real(Double.NaN);
      }
    }
    if (values == null || values.length != points.length || Arrays.asList(values).contains(null)) {
      throw CFMatrixException.invalidInput(
          "fn must return one value for each point, and NaN where it has none.");
    }
    for (int i = 0; i < values.length && !nonzero; i++) {
      nonzero = values[i].isFinite() && !Scalars.isZero(values[i]);
    }
    return values;
  }

  private Complex[] patched(Complex[] points, Complex[] given) {
    Complex[] values = patches.isEmpty() ? given : given.clone();
    for (int i = 0; i < points.length && !patches.isEmpty(); i++) {
      Patch patch = patchAt(points[i], values[i]);
      values[i] = patch == null ? values[i] : patch.value(points[i]);
    }
    return values;
  }

  private @Nullable Patch patchAt(Complex z, Complex value) {
    for (Patch patch : patches) {
      if (patch.replaces(z, value)) {
        return patch;
      }
    }
    return null;
  }

  /** Tries a patch around the point, unless that has been done. */
  synchronized boolean mend(Complex z) {
    if (patches.size() >= MOST_PATCHES || !z.isFinite() || !tried.add(z)) {
      return false;
    }
    boolean mended = patches.addAll(Patch.around(this::given, z));
    noiseNearZero = Scalars.isZero(z) ? Noise.innermost(this::given) : noiseNearZero;
    return mended;
  }

  /** The absolute error of each value, beyond its rounding. Noise is mended where it can be. */
  synchronized double[] noise(List<Complex> points) {
    Complex[] all = points.toArray(new Complex[0]);
    Complex[] values = given(all);
    List<Complex> open = new ArrayList<>();
    List<Complex> atOpen = new ArrayList<>();
    double largest = Double.MIN_NORMAL;
    for (int i = 0; i < all.length; i++) {
      boolean finite = values[i].isFinite();
      largest = finite ? Math.max(largest, values[i].abs()) : largest;
      if (finite && all[i].abs() > Double.MIN_NORMAL && patchAt(all[i], values[i]) == null) {
        open.add(all[i]);
        atOpen.add(values[i]);
      }
    }
    double[] noise = open.isEmpty() ? new double[0] : Noise.at(this::given, open, atOpen);
    double[] errors = new double[all.length];
    DoubleUnaryOperator noiseFarOut = noiseFarOut(open);
    int worst = 0;
    for (int i = 0, next = 0; i < all.length; i++) {
      Patch patch = patchAt(all[i], values[i]);
      if (patch != null) {
        errors[i] = patch.errorAt(all[i]);
      } else if (next < open.size() && open.get(next).equals(all[i])) {
        errors[i] = Math.max(noise[next++], noiseFarOut.applyAsDouble(all[i].getReal()));
      }
      double nearZero = noiseNearZero.applyAsDouble(all[i].abs());
      if (nearZero > 0 && (patch == null || patch.isLimit())) {
        errors[i] = Math.max(errors[i], nearZero);
        relativeNoise = Math.max(relativeNoise, errors[i] / largest);
      }
      worst = errors[i] > errors[worst] ? i : worst;
    }
    // Noise may itself be the largest value.
    double usual = Noise.median(Arrays.stream(values).mapToDouble(Complex::abs).toArray());
    if (errors[worst] > HARMLESS * Math.min(largest, usual > 0 ? usual : largest)
        && patchAt(all[worst], values[worst]) == null) {
      // The formula mostly fails at 0, and a patch there serves all that is near.
      for (Complex centre : Arrays.asList(Complex.ZERO, all[worst])) {
        if (mend(centre) && patchAt(all[worst], values[worst]) != null) {
          return noise(points);
        }
      }
      relativeNoise = Math.max(relativeNoise, errors[worst] / largest);
    }
    return errors;
  }

  /** See {@link Noise#outermost}; a function of the real part. */
  private DoubleUnaryOperator noiseFarOut(List<Complex> points) {
    Box box = Box.around(points);
    DoubleUnaryOperator left = noiseUpTo(points.isEmpty() ? 0 : Math.min(0, box.left));
    DoubleUnaryOperator right = noiseUpTo(points.isEmpty() ? 0 : Math.max(0, box.right));
    return x -> (x < 0 ? left : right).applyAsDouble(Math.abs(x));
  }

  private DoubleUnaryOperator noiseUpTo(double end) {
    return end == 0
        ? distance -> 0
        : noiseWithin.computeIfAbsent(
            Noise.rungWithin(end), rung -> Noise.outermost(this::given, rung));
  }

  /** The largest noise that could not be mended, as a share of the values beside it. */
  synchronized double relativeNoise() {
    return relativeNoise;
  }

  /** The values change only when this does. */
  synchronized int patchCount() {
    return patches.size();
  }

  synchronized boolean hasShownNonzero() {
    return nonzero;
  }
}
