/**
 * Internal. Solvers that project the CF system on a Krylov space of A or of a shifted inverse, and
 * choose their fraction as they go. Start at {@link org.cfmatrix.solver.krylov.Krylov}.
 */
package org.cfmatrix.solver.krylov;
