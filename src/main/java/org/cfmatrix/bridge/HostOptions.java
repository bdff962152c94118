package org.cfmatrix.bridge;

import org.cfmatrix.Approximant;
import org.cfmatrix.Cut;
import org.cfmatrix.Method;
import org.cfmatrix.NullSpace;
import org.cfmatrix.Options;
import org.cfmatrix.Preconditioner;
import org.jspecify.annotations.Nullable;

/** Collects the host's name-value options. A count of Inf stands for the largest int. */
public final class HostOptions {
  private Options options = Options.defaults();

  public void setTolerance(double tolerance) {
    options = options.withTolerance(tolerance);
  }

  public void setAbsTol(double error) {
    options = options.withAbsoluteTolerance(error);
  }

  public void setMethod(String name) {
    options = options.withMethod(Method.named(name));
  }

  public void setApproximant(String name) {
    options = options.withApproximant(Approximant.named(name));
  }

  public void setPreconditioner(String name) {
    options = options.withPreconditioner(Preconditioner.named(name));
  }

  public void setCut(String name) {
    options = options.withCut(Cut.named(name));
  }

  public void setNullSpace(String name) {
    options = options.withNullSpace(NullSpace.named(name));
  }

  public void setEntrywise(boolean value) {
    options = options.withEntrywise(value);
  }

  public void setNormalize(boolean value) {
    options = options.withNormalize(value);
  }

  public void setSingleData(boolean value) {
    options = options.withSinglePrecisionData(value);
  }

  public void setDegree(double count) {
    options = options.withDegree((int) count);
  }

  public void setRestart(double count) {
    options = options.withRestart((int) count);
  }

  public void setMaxIterations(double count) {
    options = options.withMaxIterations((int) count);
  }

  public void setThreads(double count) {
    options = options.withThreads((int) count);
  }

  public void setSpectrum(HostColumns points) {
    options = options.withSpectrum(points.toNumbers());
  }

  public void setMass(MatrixSource mass) {
    options = options.withMass(mass.take());
  }

  public Options toOptions() {
    return options;
  }

  static Options resolve(@Nullable HostOptions given) {
    return given == null ? Options.defaults() : given.options;
  }
}
