package org.cfmatrix.quantity.diagonal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.Method;
import org.cfmatrix.analysis.NullVectors;
import org.cfmatrix.choice.Outcome;
import org.cfmatrix.cost.DiagonalCosts;
import org.cfmatrix.dense.Signs;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.engine.NullSpaceSolver;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.MassOperator;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.pencil.SimplePoles;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.quantity.Call;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.shifted.ResolventDiagonal;
import org.cfmatrix.sparse.Places;
import org.cfmatrix.spectrum.Spectrum;
import org.jspecify.annotations.Nullable;

/**
 * The diagonal of f(A), or other entries, as a sum of {@link ResolventDiagonal}s. For a Hermitian
 * A, the error of the sum on the spectrum bounds that of the result. For any other, the sum is
 * applied to random vectors and compared with the engine's products, which measures the Frobenius
 * norm of its error.
 */
final class PoleDiagonal {
  /** The points are samples of an error curve that swings between them. */
  private static final double BETWEEN_POINTS = 1.5;

  /** See {@link Signs#PROBES}. */
  private static final double MARGIN = 4;

  /** The poles that run side by side, if the heap holds them. */
  private static final int MOST_AT_ONCE = 8;

  private final DiagonalProblem problem;
  private final Call call;
  private final MatrixPair pair;
  private final Spectrum known;
  private final DoubleUnaryOperator priceOfCost;
  private final List<Vec> probes;

  /** Bounds a diagonal entry of g(inv(M) A) over the largest |g|; scaling M does not change it. */
  private final double distortionOfEntry;

  private final List<Solution> references = new ArrayList<>();
  private @Nullable Solution best;

  PoleDiagonal(
      DiagonalProblem problem, MatrixPair pair, Spectrum known, DoubleUnaryOperator priceOfCost) {
    this.known = known;
    this.priceOfCost = priceOfCost;
    call = problem.reduced();
    this.problem = problem;
    this.pair = pair;
    Heap.require(
        250.0 * pair.size() + 50.0 * problem.places.count(), "The " + problem.quantity.noun);
    probes = Signs.probes(pair.size());
    MassOperator quotient = call.analysis.quotient;
    distortionOfEntry =
        quotient == null
            ? 1
            : Math.sqrt(
                problem.quantity == Quantity.ENTRIES
                    ? quotient.condition
                    : Math.max(1, quotient.scaledCondition()));
  }

  /** Declines if no sum of poles fits f at an affordable cost. */
  Outcome run(double budget) {
    if (!call.f.isFitted()) {
      // First, so that the engine is the one to report an eigenvalue outside the domain.
      firstReference();
    }
    ScalarFunction f = Objects.requireNonNull(problem.functionForPoles());
    Outcome outcome = run(f, budget);
    if (outcome.reason != null && problem.settings.cutAbove) {
      outcome = run(f.withCutTurnedBy(PoleChoice.turnFromAbove(call, pair)), budget);
    }
    return outcome.reason == null ? outcome : Outcome.declined(known);
  }

  /** Declines with a reason if the estimate of the spectrum leaves the domain of f. */
  private Outcome run(ScalarFunction f, double budget) {
    return Outcome.declinedOn(
        CFMatrixException.Kind.DOMAIN,
        known,
        () -> {
          ScalarFunction function = call.analysis.functionAt(f, call.time);
          PoleChoice choice =
              new PoleChoice(call, pair, function, () -> firstReference().logOfNorm());
          return function.showsOnlyZeros()
              ? Outcome.declined(known)
              : trySums(choice, choice.candidates(), false, budget);
        });
  }

  /** With precise, the first candidate is taken in double-double arithmetic. */
  private Outcome trySums(
      PoleChoice choice,
      List<Supplier<@Nullable SimplePoles>> candidates,
      boolean precise,
      double budget) {
    if (candidates.isEmpty()) {
      return end();
    }
    SimplePoles poles = candidates.get(0).get();
    candidates.set(0, () -> poles);
    List<Supplier<@Nullable SimplePoles>> rest = candidates.subList(1, candidates.size());
    Terms sum = poles == null ? null : new Terms(choice, poles, precise);
    double price = sum == null ? DiagonalCosts.LIMIT : sum.price();
    if (sum == null || price >= (precise ? DiagonalCosts.SECOND_TRY : DiagonalCosts.LIMIT)) {
      return precise ? end() : trySums(choice, rest, false, budget);
    }
    if (price > budget) {
      return Outcome.paused(price, known, next -> trySums(choice, candidates, precise, next))
          .withSolutions(best == null ? Collections.emptyList() : Collections.singletonList(best));
    }
    if (!sum.addPoles()) {
      return trySums(choice, rest, false, budget);
    }
    best = problem.better(best, sum.solution());
    problem.work.recordError(problem.errorOf(best));
    if (problem.isSolvedBy(best)) {
      return end();
    }
    if (!precise && sum.gainsFromPrecision()) {
      return trySums(choice, candidates, true, budget);
    }
    return sum.approximationDominates ? trySums(choice, rest, false, budget) : end();
  }

  static Solution labelled(DiagonalProblem problem, Solution result) {
    return result.foundBy(
        "selected-inversion",
        problem.settings.method == Method.PFE ? Method.PFE : Method.DIRECT,
        false);
  }

  private Outcome end() {
    return best == null ? Outcome.declined(known) : problem.outcome(best, known);
  }

  /** For a Hermitian A this product shows if the estimate of the spectrum has missed a part. */
  private Solution firstReference() {
    if (references.isEmpty()) {
      computeReferences(1, problem.settings.tolerance);
    }
    return references.get(0);
  }

  private void computeReferences(int count, double tolerance) {
    references.clear();
    Settings settings = problem.settingsFor(tolerance);
    settings.method = Method.AUTO;
    settings.degree = 0;
    settings.pade = false;
    settings.maxIterations = 0;
    problem.work.expectColumns(count);
    problem.products(settings).forEach(count, probes::get, (image, j) -> references.add(image));
  }

  /** The terms of one sum of poles, added in a fixed order. */
  private final class Terms {
    private final PoleChoice choice;
    private final SimplePoles poles;

    /** The poles that are factorised; for a real pair, each serves its conjugate too. */
    private final List<Complex> places = new ArrayList<>();

    private final Vec diagonal = Vec.zeros(problem.places.count(), true);
    private final List<Vec> images = new ArrayList<>();
    private final double[] rounding = new double[diagonal.size()];
    private double roundingOfSum;
    private final boolean precise;

    /** The part of the rounding that adding the terms causes, however they are computed. */
    private double leastRounding;

    /** Whether another sum could do better. */
    boolean approximationDominates;

    /** The least error of the approximation alone that has been shown, and the result's size. */
    private double leastError = Double.POSITIVE_INFINITY;

    private double norm;

    Terms(PoleChoice choice, SimplePoles poles, boolean precise) {
      this.precise = precise;
      this.choice = choice;
      this.poles = poles;
      for (Complex pole : poles.weights.keySet()) {
        if (pole.getImaginary() >= 0 || conjugateWeight(pole) == null) {
          places.add(pole);
        }
      }
      Vec identity = Vec.zeros(diagonal.size(), false);
      Arrays.setAll(
          identity.re(), e -> problem.places.rows[e] == problem.places.columns[e] ? 1 : 0);
      add(diagonal, poles.constant, identity);
      for (Vec probe : probes) {
        Vec image = Vec.zeros(pair.size(), true);
        add(image, poles.constant, probe);
        images.add(image);
      }
    }

    private @Nullable Complex conjugateWeight(Complex pole) {
      return pair.isReal() && pole.getImaginary() != 0 ? poles.weights.get(pole.conj()) : null;
    }

    private boolean hasRealPoles() {
      return places.stream().allMatch(pole -> pole.getImaginary() == 0);
    }

    double price() {
      Threads threads = problem.work.threads;
      return precise
          ? DiagonalCosts.preciseInversions(pair, places.size(), hasRealPoles(), threads)
          : priceOfCost.applyAsDouble(
              DiagonalCosts.inversions(pair, places.size(), hasRealPoles(), threads));
    }

    /** Whether the rounding of the inversions is what keeps the sum from the tolerance. */
    boolean gainsFromPrecision() {
      double own = !problem.quantity.isSum() ? Vec.wrap(rounding, null).norm() : roundingOfSum;
      return own > MARGIN * leastRounding
          && (!approximationDominates || leastError < problem.settings.tolerance * norm);
    }

    /** Returns false if a pole is an eigenvalue. */
    boolean addPoles() {
      Work work = problem.work;
      int width =
          Math.max(
              1,
              Math.min(
                  MOST_AT_ONCE,
                  DiagonalCosts.inversionsThatFit(pair, hasRealPoles(), precise, work.threads)));
      work.startMethod(Method.DIRECT);
      for (int from = 0; from < places.size(); from += width) {
        List<Complex> batch = places.subList(from, Math.min(places.size(), from + width));
        @Nullable ResolventDiagonal[] terms = new ResolventDiagonal[batch.size()];
        Threads.Range invert =
            (k, end) ->
                terms[k] =
                    ResolventDiagonal.of(
                        pair,
                        problem.excess,
                        batch.get(k),
                        problem.places,
                        probes,
                        precise,
                        work.threads);
        if (terms.length == 1) {
          invert.run(0, 1);
        } else {
          work.threads.forEach(terms.length, 1, invert);
        }
        for (int k = 0; k < terms.length; k++) {
          ResolventDiagonal term = terms[k];
          if (term == null) {
            return false;
          }
          addPole(batch.get(k), term);
          work.countProducts(ResolventDiagonal.SOLVES);
          work.iterate();
        }
      }
      NullSpaceSolver projected = call.engine.nullSpace(work);
      if (projected != null) {
        removeNullSpace(projected.space);
      }
      return true;
    }

    /** The sum has a value at zero, where f is to have none. */
    private void removeNullSpace(NullVectors space) {
      Complex value = poles.constant;
      for (Map.Entry<Complex, Complex> pole : poles.weights.entrySet()) {
        value = value.subtract(pole.getValue().divide(pole.getKey()));
      }
      for (int j = 0; j < space.right.size(); j++) {
        Vec z = space.right.get(j).as(true).copy();
        z.multiply(value);
        diagonal.add(-1, 0, problem.places.ofOuter(z, space.left.get(j), space.parts));
        for (int k = 0; k < probes.size(); k++) {
          space.parts.subtract(images.get(k), z, space.left.get(j), probes.get(k));
        }
      }
    }

    private void addPole(Complex pole, ResolventDiagonal term) {
      Complex weight = Objects.requireNonNull(poles.weights.get(pole));
      Complex other = conjugateWeight(pole);
      for (int k = 0; k <= images.size(); k++) {
        Vec target = k == 0 ? diagonal : images.get(k - 1);
        Vec source = k == 0 ? term.diagonal : term.images.get(k - 1);
        add(target, weight, source);
        if (other != null) {
          add(target, other, source.conjugate());
        }
      }
      // The poles round independently, so their errors add in squares.
      double size = weight.abs() + (other == null ? 0 : other.abs());
      Arrays.setAll(rounding, i -> Scalars.abs(rounding[i], size * term.errors[i]));
      roundingOfSum = Scalars.abs(roundingOfSum, size * term.errorOfSum);
      double terms =
          !problem.quantity.isSum()
              ? term.diagonal.norm()
              : IntStream.range(0, pair.size()).mapToDouble(term.diagonal::modulus).sum();
      leastRounding = Scalars.abs(leastRounding, Scalars.EPSILON * size * terms);
    }

    private void add(Vec target, Complex weight, Vec source) {
      target.add(weight.getReal(), weight.getImaginary(), source);
    }

    Solution solution() {
      if (!pair.isHermitian()) {
        return measured();
      }
      firstReference();
      double absolute = BETWEEN_POINTS * choice.errorBeyond(poles, 0);
      double explained =
          doubt(0) + Math.sqrt(pair.size()) * absolute * pair.operator().distortion();
      Solution bound = difference(0).norm() <= MARGIN * explained ? bounded(absolute) : null;
      if (bound != null
          && (problem.isSolvedBy(bound)
              || !approximationDominates
              || bound.obstacle == Obstacle.DEGREE)) {
        return bound;
      }
      // The bound puts every eigenvalue where the error is largest.
      return problem.better(bound, measured());
    }

    private Vec difference(int probe) {
      Vec difference = images.get(probe).copy();
      difference.add(-1, 0, DiagonalProblem.inScale(references.get(probe), choice.logScale));
      return difference;
    }

    private double doubt(int probe) {
      Solution reference = references.get(probe);
      return DiagonalProblem.timesExp(reference.error, reference.logScale - choice.logScale);
    }

    /**
     * The Frobenius norm of the error bounds its diagonal, and the scatter of v' E v about its
     * trace.
     */
    private Solution measured() {
      if (references.size() < probes.size()) {
        // The products may be far larger than the diagonal, and their errors count against that.
        double weight = MARGIN + (!problem.quantity.isSum() ? 1 : 2 * Math.sqrt(pair.size()));
        double share =
            Math.min(1, withErrors(i -> 0, 0, 0).norm / images.get(0).norm() / weight / 2);
        computeReferences(
            probes.size(),
            problem.settings.tolerance * (problem.settings.entrywise || !(share > 0) ? 0 : share));
      }
      double distance = 0;
      double doubt = 0;
      double form = 0;
      for (int k = 0; k < probes.size(); k++) {
        Vec difference = difference(k);
        distance = Scalars.abs(distance, difference.norm() / Math.sqrt(probes.size()));
        form += Signs.form(probes.get(k), difference).abs() / probes.size();
        doubt += doubt(k) / probes.size();
      }
      double error = MARGIN * distance + doubt;
      return withErrors(
          i -> error, error, form + MARGIN * distance + Math.sqrt(pair.size()) * doubt);
    }

    /** The best bound from the largest error on the spectrum, of which a part may be relative. */
    private Solution bounded(double absolute) {
      Solution bound = null;
      // With a mass matrix, the eigenvectors' shares of a diagonal entry may have either sign.
      boolean relative = choice.hasOneSign() && (pair.mass == null || problem.quantity.isSum());
      for (double share = problem.settings.tolerance / 3;
          relative && share > Scalars.EPSILON;
          share /= 4) {
        double beyond = BETWEEN_POINTS * choice.errorBeyond(poles, share);
        bound = problem.better(bound, boundedOnSpectrum(beyond, BETWEEN_POINTS * share));
      }
      return problem.better(bound, boundedOnSpectrum(absolute, 0));
    }

    /** For an error of at most absolute + share |f| at each eigenvalue. */
    private Solution boundedOnSpectrum(double absolute, double share) {
      double entry = absolute * distortionOfEntry;
      double[] sizes = share == 0 ? new double[diagonal.size()] : sizes();
      double error =
          Math.sqrt(Math.min(pair.size(), sizes.length)) * entry
              + share * Vec.wrap(sizes, null).norm();
      double sum = Arrays.stream(diagonal.re()).sum();
      return withErrors(
          i -> entry + share * sizes[i], error, pair.size() * absolute + share * Math.abs(sum));
    }

    /** Entry (i, j) of a definite matrix is at most the root of (i, i) times (j, j), if known. */
    private double[] sizes() {
      Places wanted = problem.places;
      double[] roots = new double[pair.size()];
      Arrays.fill(roots, Double.POSITIVE_INFINITY);
      IntStream.range(0, wanted.count())
          .filter(e -> wanted.rows[e] == wanted.columns[e])
          .forEach(e -> roots[wanted.rows[e]] = Math.sqrt(diagonal.modulus(e)));
      return IntStream.range(0, wanted.count())
          .mapToDouble(e -> roots[wanted.rows[e]] * roots[wanted.columns[e]])
          .toArray();
    }

    /**
     * Adds the rounding to the errors of the approximation: of each entry, the norm and the sum.
     */
    private Solution withErrors(IntToDoubleFunction ofEntry, double error, double errorOfSum) {
      double ofRounding = Vec.wrap(rounding, null).norm();
      approximationDominates =
          !problem.quantity.isSum() ? !(error < ofRounding) : !(errorOfSum < roundingOfSum);
      Obstacle obstacle =
          problem.settings.degree > 0 && approximationDominates
              ? Obstacle.DEGREE
              : Obstacle.ROUNDING;
      boolean real = pair.isReal() && choice.function.isReal();
      Solution result =
          problem.quantity.of(
              diagonal.as(!real),
              choice.logScale,
              error + ofRounding,
              errorOfSum + roundingOfSum,
              poles.degree,
              obstacle);
      double own = !problem.quantity.isSum() ? error : errorOfSum;
      leastError = own > 0 ? Math.min(leastError, own) : leastError;
      norm = result.norm;
      if (problem.settings.entrywise) {
        double[] errors = new double[rounding.length];
        Arrays.setAll(errors, i -> rounding[i] + ofEntry.applyAsDouble(i));
        result = result.withEntryErrors(errors, obstacle);
      }
      return labelled(problem, result);
    }
  }
}
