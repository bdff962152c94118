package org.cfmatrix.sweep;

import java.util.Random;

/**
 * A pencil (K, M) with its spectrum in the closed right half-plane. A case moves it to where its
 * function needs it: A = scale K + shift M.
 */
abstract class Shape {
  final Entries matrix;

  /** M, which is the identity unless {@link #hasMass}. */
  final Entries mass;

  final boolean hasMass;

  /** The eigenvalues of M\K to double precision, or points that surround them. */
  final WideMatrix spectrum;

  private final String name;

  Shape(String name, Entries matrix, Entries mass, boolean hasMass, WideMatrix spectrum) {
    this.name = name;
    this.matrix = matrix;
    this.mass = mass;
    this.hasMass = hasMass;
    this.spectrum = spectrum;
  }

  /** Returns whether {@link #spectrum} and the oracle know the eigenvalues exactly. */
  abstract boolean hasClosedForm();

  abstract WideMatrix eigenvector(Random random);

  /** Returns the oracle of M\A, for {@code a = moved(scale, shift)} rounded to double. */
  abstract Oracle oracle(Entries a, Wide scale, Wide shift);

  Entries moved(Wide scale, Wide shift) {
    Entries a = new Entries(matrix.size);
    a.add(scale, matrix);
    a.add(shift, mass);
    return a;
  }

  @Override
  public String toString() {
    return name;
  }
}
