/**
 * Internal. What all solvers share: the counts of a run, its solutions, and the test of the domain.
 * The subpackages hold the ways to solve the system with the CF-matrix; none knows which function
 * it is computing.
 */
package org.cfmatrix.solver;
