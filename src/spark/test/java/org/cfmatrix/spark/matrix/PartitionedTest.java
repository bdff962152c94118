package org.cfmatrix.spark.matrix;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PartitionedTest {
  @ParameterizedTest
  @CsvSource({
    "2000000, 2, 1024, 1, 1",
    "3000000, 2, 1024, 1, 2",
    "3000000, 4, 1024, 4, 8",
    "9000000, 1000, 65536, 8, 91",
    "8000000000, 800, 65536, 8, 1600"
  })
  void blocksFitTheHeapAndFillTheCores(
      long entries, int cores, long megabytes, int sharing, int blocks) {
    assertEquals(blocks, Partitioned.blocksFor(entries, cores, megabytes << 20, sharing));
  }
}
