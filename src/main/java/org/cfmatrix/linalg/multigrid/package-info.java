/**
 * Internal: smoothed aggregation, and the iterations that solve with a shifted matrix by it. It
 * knows nothing of fractions.
 */
package org.cfmatrix.linalg.multigrid;
