package org.cfmatrix.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.operator.Operator;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Interruption;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.sparse.Parts;
import org.cfmatrix.sparse.StrongComponents;
import org.cfmatrix.sparse.Triplets;
import org.jspecify.annotations.Nullable;

/**
 * The null space of inv(M) A, with the projector Z W' onto it that commutes with that matrix. Z
 * holds the right null vectors, and W the left ones with W' Z = I.
 */
public final class NullVectors {
  /** Left and right null vectors with a smaller cosine belong to a Jordan block. */
  private static final double LEAST_COSINE = 1e-8;

  public final Parts parts;
  public final List<Vec> right;
  public final List<Vec> left = new ArrayList<>();

  /** No eigenvalue of the operator outside the null space is as small. */
  public final double radius;

  /** The left null vectors of A itself. */
  private final List<Vec> leftOfMatrix;

  private final double error;
  private double norm = 1;

  /** For an analysed matrix, whose entries may have been rounded to single precision. */
  public NullVectors(Analysis analysis, boolean single, Work work) {
    MatrixPair pair = analysis.pair;
    Operator a = analysis.matrix();
    SparseMatrix mass = analysis.quotient == null ? null : analysis.quotient.mass;
    parts =
        new Parts(
            pair == null
                ? new int[a.size()]
                : StrongComponents.ofUndirected(pair.matrix.rows, pair.massRows()).blockOf);
    double share = single ? Math.ulp(1f) : NullSearch.usualShare(a.size());
    NullSearch search = new NullSearch(a, parts, share, work);
    right = search.vectors;
    NullSearch ofAdjoint =
        a.isHermitian() || pair == null || right.isEmpty()
            ? search
            : new NullSearch(
                SparseMatrix.ofColumns(pair.matrix.rows.conjugate()), parts, share, work);
    if (ofAdjoint.vectors.size() != right.size()) {
      throw NullSearch.undetermined();
    }
    boolean complex = !analysis.operator().isReal();
    leftOfMatrix =
        ofAdjoint.vectors.stream().map(y -> y.as(complex).copy()).collect(Collectors.toList());
    right.replaceAll(z -> z.as(complex));
    pairUp(mass == null ? null : GivenMatrix.of(mass));
    error = norm * Math.max(search.error, ofAdjoint.error);
    radius = search.zero / 2 / (mass == null ? 1 : mass.enclosure().radius());
  }

  /** The two-sided Gram-Schmidt process. */
  private void pairUp(@Nullable GivenMatrix mass) {
    UnaryOperator<Vec> weigh = y -> mass == null ? y : mass.times(y, true);
    for (int j = 0; j < right.size(); j++) {
      Interruption.check();
      Vec z = right.get(j);
      Vec y = leftOfMatrix.get(j);
      Vec weighted = weigh.apply(y);
      for (int i = 0; i < j; i++) {
        parts.subtract(z, right.get(i), left.get(i), z);
        parts.subtract(y, leftOfMatrix.get(i), right.get(i), weighted);
      }
      leftOfMatrix.set(j, parts.over(y, parts.dots(z, weigh.apply(y))));
      left.add(weigh.apply(leftOfMatrix.get(j)));
      double[] ofRight = parts.norms(z);
      double[] ofLeft = parts.norms(left.get(j));
      for (int k = 0; k < parts.count; k++) {
        norm = Math.max(norm, ofRight[k] * ofLeft[k]);
        if ((ofRight[k] > 0) != (ofLeft[k] > 0) || !(norm * LEAST_COSINE < 1)) {
          throw NullSearch.undetermined();
        }
      }
    }
  }

  /** The norm of the projector. */
  public double norm() {
    return norm;
  }

  private Vec projectOnce(Vec v) {
    Vec rest = v.as(v.isComplex() || right.get(0).isComplex()).copy();
    for (int j = 0; j < right.size(); j++) {
      parts.subtract(rest, right.get(j), left.get(j), rest);
    }
    return rest;
  }

  /** A solution without its part in the null space. */
  public Solution project(Solution solution) {
    Vec once = projectOnce(solution.y);
    Solution rest = solution.withVector(projectOnce(once), norm);
    if (solution.error == 0 && rest.norm <= LEAST_COSINE * once.norm()) {
      // Even the rounding of the first projection lay in the null space.
      return Solution.zero(once);
    }
    double removed = rest.distance(solution);
    double rounding = Math.min(removed, Scalars.EPSILON * solution.norm) + error * removed;
    return rest.withError(rest.error + rounding, rest.obstacle);
  }

  /** A with a constant added to as many diagonal entries as there are null vectors. */
  public static final class Grounding {
    /** Outside the null space, its inverse is that of A. */
    public final SparseMatrix matrix;

    /** The logarithm of its determinant over the product of the other eigenvalues of A. */
    public final Complex logOfExcess;

    Grounding(SparseMatrix matrix, Complex logOfExcess) {
      this.matrix = matrix;
      this.logOfExcess = logOfExcess;
    }
  }

  /** For the analysed matrix; the determinants are those of factor times the operators. */
  public Grounding ground(SparseMatrix a, Complex factor) {
    double size = a.enclosure().radius() > 0 ? a.enclosure().radius() : 1;
    Complex constant = Scalars.real(Math.copySign(size, Arrays.stream(a.rows.diagonal()).sum()));
    List<Vec> z = new ArrayList<>(right);
    List<Vec> y = new ArrayList<>(leftOfMatrix);
    Triplets ground = new Triplets(a.size());
    Complex logarithm = Complex.ZERO;
    for (int j = 0; j < z.size(); j++) {
      double[] pivots = parts.eliminate(j, z, y).re();
      for (int i = 0; i < pivots.length; i++) {
        if (pivots[i] > 0) {
          ground.add(i, i, constant);
          Complex product = constant.multiply(z.get(j).get(i)).multiply(y.get(j).get(i).conj());
          logarithm = logarithm.add(product.log()).add(factor.log());
        }
      }
    }
    return new Grounding(SparseMatrix.ofRows(a.rows.plus(ground.build())), logarithm);
  }
}
