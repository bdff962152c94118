/**
 * The accuracy sweep: seeded problems, solved through the public interface and judged against
 * references that share no code with the product.
 *
 * <p>A {@code Case} joins a {@code Shape} (a {@code DenseShape}, or a {@code Grid} with a closed
 * form) and a {@code Placement} of its spectrum. The shape's {@code Oracle} gives each {@code
 * Reference} in double-double arithmetic, {@code Call} asks the product, and {@code Outcome} gives
 * the {@code Verdict}. Condition numbers are estimated from below, so no case is excused wrongly.
 */
package org.cfmatrix.sweep;
