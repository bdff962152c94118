package org.cfmatrix.solver.system;

import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.Coefficients;
import org.cfmatrix.fraction.Pencil;
import org.cfmatrix.fraction.PencilSolver;
import org.cfmatrix.linalg.SmallMatrix;

/** A pencil as one dense matrix, whose eigenvalues are the reciprocals of pole - centre. */
public final class PencilQuotient {
  private PencilQuotient() {}

  /** The G of T(z) = S (I - (z - centre) G). */
  public static SmallMatrix at(Pencil pencil, Complex centre) {
    int size = pencil.size();
    PencilSolver solver = new PencilSolver(pencil);
    SmallMatrix g = new SmallMatrix(size);
    for (int j = 0; j < size; j++) {
      Coefficients unit = new Coefficients(size);
      unit.re[j] = 1;
      Coefficients column = solver.solve(centre, pencil.t1().multiply(unit));
      for (int i = 0; i < size; i++) {
        g.set(i, j, column.get(i));
      }
    }
    return g;
  }
}
