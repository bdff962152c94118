package org.cfmatrix;

import static org.cfmatrix.testing.Failures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.testing.Dense;
import org.cfmatrix.testing.Samples;
import org.junit.jupiter.api.Test;

/** Driven systems through the Java interface; the sweep and the Octave tests hold the hard ones. */
class DriveTest {
  private static final SquareMatrix TURN = Dense.of(2, 2, (i, j) -> Dense.real(i - j)).toMatrix();
  private static final Columns FIRST = Columns.of(new double[] {1, 0});
  private static final double[] SPAN = {0, 1};

  private static void assertTurnedBy(double angle, Result result) {
    assertTrue(result.converged(), result::message);
    assertArrayEquals(
        new double[] {Math.cos(angle), Math.sin(angle)}, result.value().real(1), 1e-8);
  }

  @Test
  void aPreparedMatrixKeepsItsFactor() {
    PreparedMatrix p = CFMatrixFunction.prepare(TURN, Options.defaults()).transpose().times(-3);
    assertTurnedBy(
        3,
        Drive.of(t -> new double[] {2 * t})
            .evolve(Arrays.asList(p), FIRST, SPAN, Options.defaults()));
  }

  @Test
  void theCoefficientsAreAskedInBatchesAndWithinTheTimes() {
    List<double[]> batches = new ArrayList<>();
    Drive drive =
        Drive.vectorized(
            times -> {
              batches.add(times);
              return Arrays.stream(times)
                  .mapToObj(t -> Samples.complex(Math.cos(t)))
                  .toArray(Complex[][]::new);
            });
    assertTurnedBy(Math.sin(1), drive.evolve(Arrays.asList(TURN), FIRST, SPAN, Options.defaults()));
    assertTrue(
        batches.size() < 10
            && batches.stream().flatMapToDouble(Arrays::stream).allMatch(t -> t > 0 && t < 1));
  }

  @Test
  void aFinerResolutionFindsAShorterPulse() {
    double width = 0x1p-16;
    Drive pulse = Drive.of(t -> new double[] {t > 0.25 && t < 0.25 + width ? 1 / width : 0});
    assertTurnedBy(
        1,
        pulse
            .withResolution(width / 2)
            .evolve(Arrays.asList(TURN), FIRST, SPAN, Options.defaults()));
  }

  @Test
  void badInputIsRefused() {
    Drive drive = Drive.of(t -> new double[] {t});
    Options options = Options.defaults();
    assertRefused(
        "must be 2 finite", () -> drive.evolve(Arrays.asList(TURN, TURN), FIRST, SPAN, options));
    assertRefused(
        "number of matrices", () -> drive.evolve(new ArrayList<>(), FIRST, SPAN, options));
    assertRefused(
        "Entrywise",
        () -> drive.evolve(Arrays.asList(TURN), FIRST, SPAN, options.withEntrywise(true)));
    assertRefused("Resolution is 0", () -> drive.withResolution(0));
    assertRefused("Jumps is NaN", () -> drive.withJumps(Double.NaN));
  }
}
