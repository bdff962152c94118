package org.cfmatrix.route.polynomial;

import java.util.List;

/**
 * Says how many terms some series on one basis need. That depends on the norms of their sums, which
 * are guessed at first and then measured. Norms and errors are for a vector of norm 1.
 */
public final class SeriesPlan {
  /** The share of the largest |f| that the result is first taken to be. */
  private static final double FIRST_GUESS = 0.5;

  private static final int MOST_ROUNDS = 4;

  public final List<Series> series;
  private final double tolerance;
  private final int[] terms;
  private final double[] norms;
  private int rounds;

  public SeriesPlan(List<Series> series, double tolerance) {
    this.series = series;
    this.tolerance = tolerance;
    terms = new int[series.size()];
    norms = series.stream().mapToDouble(s -> FIRST_GUESS * s.gain).toArray();
  }

  /**
   * Plans more terms, and tells whether there are any.
   *
   * @param done the terms that have been added
   * @param growth the largest norm of a basis vector
   */
  public boolean extend(int done, double growth) {
    if (rounds++ >= MOST_ROUNDS) {
      return false;
    }
    boolean more = false;
    int most = done;
    for (int i = 0; i < terms.length; i++) {
      Series s = series.get(i);
      double room = tolerance * norms[i] / growth - s.floor(norms[i]);
      int wanted = s.termsFor(room / 2);
      more |= wanted > terms[i] && (done == 0 || s.truncation(terms[i]) > room);
      most = Math.max(most, wanted);
    }
    for (int i = 0; more && i < terms.length; i++) {
      // A result cannot skip terms, so each takes all that may matter to it later.
      terms[i] = Math.min(most, series.get(i).termsFor(0));
    }
    return more;
  }

  public int terms(int index) {
    return terms[index];
  }

  /** The index of the series with the most terms. */
  public int longest() {
    int longest = 0;
    for (int i = 1; i < terms.length; i++) {
      longest = terms[i] > terms[longest] ? i : longest;
    }
    return longest;
  }

  /** The error of so many terms of the longest series, over the largest |f|. */
  public double progress(int done) {
    Series longest = series.get(longest());
    return longest.truncation(done) / longest.gain;
  }

  public void setNorm(int index, double norm) {
    norms[index] = norm;
  }

  public double norm(int index) {
    return norms[index];
  }

  /** The error of the planned terms, for basis vectors of norm 1 at most. */
  public double error(int index) {
    return series.get(index).floor(norms[index]) + truncation(index);
  }

  /** The part of that which is not rounding. */
  public double truncation(int index) {
    return series.get(index).truncation(terms[index]);
  }
}
