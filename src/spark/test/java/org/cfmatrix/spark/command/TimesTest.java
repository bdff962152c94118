package org.cfmatrix.spark.command;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.error.CFMatrixException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
  @Test
  void realAndComplexTimes() {
    double[][] parts = {
      {-1, 0}, {0.5, 0}, {0, -10}, {0, 12}, {1, 2}, {1e-3, -2e2}, {0, 1}, {0, -1}, {3, -1}, {0, 1e2}
    };
    Complex[] expected = new Complex[parts.length];
    for (int k = 0; k < parts.length; k++) {
      expected[k] = Complex.ofCartesian(parts[k][0], parts[k][1]);
    }
    assertArrayEquals(expected, Times.parse("-1,.5,-10i, 12i,1+2i,1e-3 - 2E+2j,i,-i,3-i,1e+2i"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "1,", "-", "1 2", "1+2", "2i+1", "1ii", "NaN", "1e999", "1d", "0:5"})
  void anythingElseIsRefused(String list) {
    assertThrows(CFMatrixException.class, () -> Times.parse(list));
  }
}
