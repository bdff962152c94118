/**
 * Internal. Solvers for the whole CF system of a fraction that is fixed in advance. Start at {@link
 * org.cfmatrix.solver.system.CfSystem}.
 */
package org.cfmatrix.solver.system;
