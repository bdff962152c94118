package org.cfmatrix.cost;

/**
 * The sizes and ratios that decide which routes apply, and how long the engine goes on trying.
 * {@link Costs} has the prices among which it chooses. Costs are in units of about a nanosecond.
 */
public final class Thresholds {
  // The engine

  /** Routes that cost less than this, ten milliseconds, count as equal: the list order decides. */
  public static final double NEGLIGIBLE_COST = 1e7;

  /** A second try for digits that rounding has taken may cost this much, a few seconds. */
  public static final double COST_OF_MORE_DIGITS = 5e9;

  /** A result with a larger error is of so little use that it counts as a failure. */
  public static final double USEFUL_ERROR = 1e-6;

  /** A try after any other failure may cost this much, about a minute. */
  public static final double COST_OF_RETRY = 6e10;

  /** Either may also cost this many times what was spent, so that large problems get theirs. */
  public static final double RETRY_FACTOR = 20;

  /** A route that has cost so many times its price, and more than the next would, gives way. */
  public static final double OVERRUN = 4;

  /** An iteration that runs to its own limits costs about as much as so many products. */
  public static final double MOST_ITERATION_PRODUCTS = 1e6;

  /** Until v has grown, a try to foresee an overflow may cost this and so many products. */
  public static final double COST_OF_FORESIGHT = 2e8;

  public static final double PRODUCTS_OF_FORESIGHT = 5000;

  /** With a Ritz value on a singularity, a result with a larger error is a domain error. */
  public static final double ERROR_OUTSIDE_DOMAIN = 0.01;

  // Lanczos and Arnoldi

  /** Up to these sizes a basis of the whole space takes about a tenth of a second. */
  public static final int SMALL_HERMITIAN = 256;

  public static final int SMALL_GENERAL = 100;

  /** A small matrix whose norm is so many times its Ritz values is spanned in full. */
  public static final double MOST_NORM_OVER_RADIUS = 30;

  /** Up to these it takes seconds, and ends an iteration that would take longer. */
  public static final int MEDIUM_HERMITIAN = 2000;

  public static final int MEDIUM_GENERAL = 500;

  /** Up to this size the small problems cost more than full orthogonalisation does. */
  public static final int LARGE_GENERAL = 2000;

  /** Where a product costs more than this for each row, orthogonalisation hardly shows. */
  public static final double COSTLY_ROW = 600;

  /** Arnoldi's cycles in the order of their trial; a longer one is slower but converges oftener. */
  public static final int INCOMPLETE_CYCLE = 30;

  public static final int USUAL_CYCLE = 50;
  public static final int CYCLE_FOR_MANY_TIMES = 100;
  public static final int LONG_CYCLE = 150;

  /** One cycle ends here unless the caller sets a limit; its Schur form then takes minutes. */
  public static final int LONGEST_CYCLE = 2000;

  /** The tridiagonal problem grows with the square of the steps, to seconds at this many. */
  public static final int MOST_KRYLOV_STEPS = 30_000;

  /** Columns go in bundles above this size, where reading A takes longer than the vector work. */
  public static final int SMALLEST_FOR_BUNDLES = 1000;

  public static final double LEAST_ROW_FOR_BUNDLES = 7;

  /** A bundle may take this many times the steps of the first column. */
  public static final double BUNDLE_OVERRUN = 2;

  // Chebyshev and Faber series

  /** The transform that gives the weights grows with the square of the terms. */
  public static final int MOST_TERMS = 20_000;

  /** Terms grow with the width, so the enclosure may be only so many times the spectrum's. */
  public static final double WIDEST_ENCLOSURE = 6;

  /** A narrower enclosure, as a share of its distance from 0, is blurred by rounding. */
  public static final double NARROWEST_ENCLOSURE = 1e-6;

  /** The error is relative to the largest |f|, which the enclosure may raise by exp of this. */
  public static final double LOG_OF_MOST_OVERSHOOT = 4;

  /** The spectrum is taken to reach this share of the width beyond its known interior. */
  public static final double REACH_BEYOND_INTERIOR = 1.0 / 200;

  /**
   * The least mean distance of v's rows from the tip of the ellipse, as a share of its width. A
   * vector nearer than that may never reach the fast rows, for which only a series has to pay.
   */
  public static final double LEAST_DEPTH = 1.0 / 16;

  /** Faber vectors that outgrow the first by this factor show that the ellipse is too small. */
  public static final double MOST_BASIS_GROWTH = 100;

  /** Faber vectors that change by this share of the first change show a gap in the spectrum. */
  public static final double SETTLED_CHANGE = 1e-3;

  // Time stepping

  /** The radians of one step; longer steps spend their time on the small problem. */
  public static final double HERMITIAN_PHASE = 600;

  public static final double GENERAL_PHASE = 100;

  /** With many times a step holds about so many, unless its fixed products would then dominate. */
  public static final double TIMES_IN_STEP = 32;

  public static final double LEAST_PHASE = 40;

  /** Stepping ends after so many products, which take minutes to hours. */
  public static final double MOST_STEPPING_PRODUCTS = 3e6;

  /** No Krylov basis is long enough for an oscillation through so many radians. */
  public static final double MOST_RADIANS = 1e5;

  /** Restarts or time steps that are mostly small problems end after this cost, ten seconds. */
  public static final double MOST_OVERHEAD = 1e10;

  // Factorisations

  /** Longer fractions are not worth one factorisation for each level, unless it is asked for. */
  public static final int MOST_FACTORIZATIONS = 100;

  /** Shift-and-invert needs about 35 steps. It ends here, and spans a space this small in full. */
  public static final int LONGEST_INVERSE_BASIS = 120;

  /** A shifted inverse takes all far eigenvalues for damped; not so above this many radians. */
  public static final double MOST_DAMPED_PHASE = 100;

  /** A matrix with fewer entries a row is nearly a tree, and fills in little. */
  public static final double TREE_LIKE_ROW = 4;

  // The routes with componentwise errors

  /** The dense route goes first where it takes under a millisecond, as no other is much faster. */
  public static final double TINY_COST = 1e6;

  /** Taylor steps at this price take less than the fractions and Schur forms of a few checks. */
  public static final double MILD_COST = 3e6;

  /** It goes beyond double-double for this cost, even where other routes are cheaper. */
  public static final double COST_OF_LONG_NUMBERS = 5e7;

  /** Beyond this size it takes minutes even for a small norm. */
  public static final int LARGEST_DENSE = 1000;

  /** Unless each entry is asked for, it may take this long: seconds for a few hundred rows. */
  public static final double COST_OF_DENSE = 1.5e10;

  /**
   * The many solves of Pade steps seldom meet a finer tolerance, or improve on ten times this
   * error.
   */
  public static final double FINEST_FOR_PADE = 9e-14;

  /** Steps and nodes double until one run costs this much, unless the first was already near it. */
  public static final double COST_OF_DOUBLING = 2e10;

  /** The difference of two runs is one sample of their rounding, and may be so many times low. */
  public static final double SAMPLE_MARGIN = 4;

  /** A matrix-free A is stored, at a product for each column, only up to this size. */
  public static final int LARGEST_STORED_OPERATOR = 5000;

  /** Or up to this size, where only its entries can tell a tiny eigenvalue from zero. */
  public static final int LARGEST_STORED_GRADED = 30_000;

  /**
   * Storing happens after so many steps for each row, when it adds little to the products so far.
   */
  public static final double STEPS_BEFORE_STORING = 4;

  // Multigrid

  /** A matrix this small is its own coarsest level, and is factorised. */
  public static final int COARSEST_LEVEL = 256;

  /** Longer fractions have poles along the spectrum, where multigrid does not converge. */
  public static final int LONGEST_MULTIGRID_FRACTION = 80;

  /** Aggregation assumes negative couplings; a row's positive ones may be this share of a_ii. */
  public static final double MOST_POSITIVE_COUPLING = 0.4;

  /** And it assumes constant slow modes; a row's sum may be negative by this share of a_ii. */
  public static final double MOST_ROW_DEFICIT = 0.3;

  /** The share of rows that may fail those two tests, as boundary rows do. */
  public static final double MOST_UNLIKE_ROWS = 0.2;

  /**
   * Before its budget counts, multigrid may foretell, and take, so many times its predicted cycles.
   */
  public static final double CYCLE_OVERRUN = 1.3;

  public static final double MOST_CYCLE_OVERRUN = 3;

  private Thresholds() {}
}
