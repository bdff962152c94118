package org.cfmatrix.sweep.edge;

import org.cfmatrix.SquareMatrix;
import org.cfmatrix.sweep.arithmetic.Dice;
import org.cfmatrix.sweep.arithmetic.Entries;
import org.cfmatrix.sweep.arithmetic.Wide;
import org.cfmatrix.sweep.arithmetic.WideMatrix;
import org.cfmatrix.sweep.problem.Call;

/** A matrix of few binary digits with its exact inverse, which hides the structure of another. */
final class Mixing {
  final WideMatrix matrix;
  final WideMatrix inverse;

  /** From so many reflections in four rows, or shears in two. */
  Mixing(int size, int steps, boolean orthogonal, Dice dice) {
    double[][] rows = new double[size][size];
    double[][] columnsOfInverse = new double[size][size];
    for (int i = 0; i < size; i++) {
      rows[i][i] = 1;
      columnsOfInverse[i][i] = 1;
    }
    for (int step = 0; step < steps && size >= (orthogonal ? 4 : 2); step++) {
      int[] at = dice.ints(0, size).distinct().limit(orthogonal ? 4 : 2).toArray();
      double shear = dice.sign() / 2.0;
      for (int j = 0; j < size; j++) {
        if (orthogonal) {
          double half = (rows[at[0]][j] + rows[at[1]][j] + rows[at[2]][j] + rows[at[3]][j]) / 2;
          for (int i : at) {
            rows[i][j] -= half;
            columnsOfInverse[i][j] = rows[i][j];
          }
        } else {
          rows[at[0]][j] += shear * rows[at[1]][j];
          columnsOfInverse[at[1]][j] -= shear * columnsOfInverse[at[0]][j];
        }
      }
    }
    matrix = WideMatrix.of(size, size, (i, j) -> Wide.of(rows[i][j]));
    inverse = WideMatrix.of(size, size, (i, j) -> Wide.of(columnsOfInverse[j][i]));
  }

  double condition() {
    return matrix.spectralNorm() * inverse.spectralNorm();
  }

  static WideMatrix diagonal(WideMatrix entries) {
    return WideMatrix.of(entries.rows, entries.rows, (i, j) -> i == j ? entries.get(i) : Wide.ZERO);
  }

  static SquareMatrix stored(WideMatrix a) {
    return new Call.Stored(Entries.of(a), false).explicit();
  }

  static boolean fitsDouble(WideMatrix a) {
    return a.minus(a.map(Wide::rounded)).norm() == 0;
  }
}
