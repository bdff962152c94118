package org.cfmatrix.bridge;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.Drive;
import org.cfmatrix.scalar.Coefficients;

/** Collects a driven system of the host. Each batch of times waits until the host has served it. */
public final class HostDrive {
  private final List<MatrixSource> matrices = new ArrayList<>();
  private Drive drive = Drive.vectorized(this::values);

  public void add(MatrixSource matrix) {
    matrices.add(matrix);
  }

  public void setJumps(HostColumns times) {
    drive = drive.withJumps(times.toColumns().real(0));
  }

  public void setResolution(double length) {
    drive = drive.withResolution(length);
  }

  /** Returns the job of the solutions at each time. */
  public Job evolve(HostColumns y0, HostColumns times, HostOptions options) {
    return Jobs.job(
        options,
        own ->
            drive.evolve(
                matrices.stream().map(MatrixSource::take).collect(Collectors.toList()),
                y0.toColumns(),
                times.toColumns().real(0),
                own));
  }

  private Complex[][] values(double[] times) {
    int count = matrices.size();
    Coefficients found = new Coefficients(count * times.length);
    Job.askHostForValues(new Product(found.size(), false, times, null, found.re, found.im));
    return IntStream.range(0, times.length)
        .mapToObj(
            i ->
                IntStream.range(i * count, (i + 1) * count)
                    .mapToObj(found::get)
                    .toArray(Complex[]::new))
        .toArray(Complex[][]::new);
  }
}
