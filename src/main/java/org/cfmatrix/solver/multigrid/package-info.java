/**
 * Internal. Reduces the CF system to shifted copies of A, for the cycles of {@link
 * org.cfmatrix.linalg.multigrid}. Start at {@link org.cfmatrix.solver.multigrid.Multigrid}.
 */
package org.cfmatrix.solver.multigrid;
