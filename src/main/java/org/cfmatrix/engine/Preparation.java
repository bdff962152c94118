package org.cfmatrix.engine;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.analysis.Analysis;
import org.cfmatrix.analysis.GivenMatrix;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.function.Exponential;
import org.cfmatrix.operator.MassOperator;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.runtime.Cache;
import org.jspecify.annotations.Nullable;

/**
 * A and its mass matrix, with all that has been learnt of them. A one-shot call makes one and drops
 * it; an operator and a prepared matrix hold one. Safe to share.
 */
public final class Preparation {
  public final GivenMatrix matrix;
  public final @Nullable SparseMatrix mass;

  /** By the kind of analysis; each knows its siblings for other settings. */
  private final Cache<Object, Engine> engines = new Cache<>(Cache.USUAL);

  private final Cache<String, ScalarFunction> functions = new Cache<>(2 * Cache.USUAL);
  private final Cache<List<Object>, Preparation> multiples = new Cache<>(Cache.USUAL / 2);

  private volatile boolean regularMass;

  public Preparation(GivenMatrix matrix, @Nullable SparseMatrix mass) {
    this.matrix = matrix;
    this.mass = mass;
  }

  public boolean isReal() {
    return matrix.real && (mass == null || mass.isReal());
  }

  /** The engine for a function and its inverse; null if the matrix is empty. */
  public @Nullable Engine engine(ScalarFunction f, Settings settings) {
    if (matrix.size == 0) {
      return null;
    }
    Engine constrained = f instanceof Exponential && !regularMass ? constrained(f, settings) : null;
    return (constrained != null ? constrained : regular(f, settings)).with(settings);
  }

  private Engine regular(ScalarFunction f, Settings settings) {
    Engine engine =
        engines.get(Analysis.kindFor(f), () -> new Engine(Analysis.of(matrix, mass, f), settings));
    engine.analysis().admit(f);
    return engine;
  }

  /** The engine for exp and phi_k with a singular mass matrix; null if there is none. */
  private @Nullable Engine constrained(ScalarFunction f, Settings settings) {
    Engine engine = engines.get(SingularMass.class);
    if (engine == null
        && mass != null
        && matrix.stored != null
        && mayBeSingular(mass, f, settings)) {
      SingularMass singular = new SingularMass(matrix.stored, mass, false);
      Analysis analysis = singular.analysis();
      if (analysis != null) {
        engine = new Engine(analysis, settings, singular, new Cache<>(Cache.USUAL));
        engines.put(SingularMass.class, engine);
      }
    }
    regularMass = engine == null;
    return engine;
  }

  private boolean mayBeSingular(SparseMatrix m, ScalarFunction f, Settings settings) {
    try {
      return Objects.requireNonNull(regular(f, settings).analysis().quotient)
          .isSingularToRounding();
    } catch (MassOperator.Singular e) {
      return m.enclosure().radius() > 0;
    }
  }

  /** The function that came first under a name, by which the routes find what they set up. */
  public ScalarFunction first(String name, ScalarFunction f) {
    return functions.get(name, () -> f);
  }

  /** The preparation of c times the matrix, or of c times its conjugate. */
  public Preparation times(Complex c, boolean conjugated) {
    if (c.equals(Complex.ONE) && !conjugated) {
      return this;
    }
    return multiples.get(
        Arrays.asList(c, conjugated),
        () ->
            conjugated
                ? new Preparation(
                    matrix.conjugate().times(c),
                    mass == null ? null : SparseMatrix.ofRows(mass.rows.conjugate()))
                : new Preparation(matrix.times(c), mass));
  }
}
