/**
 * Internal. Finds the region of the spectrum, for solvers that need their fraction before they
 * start.
 */
package org.cfmatrix.solver.spectrum;
