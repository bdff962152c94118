package org.cfmatrix.spark.command;

/** How the command ended. */
enum Status {
  SUCCESS(0),
  FAILURE(1),
  BAD_INPUT(2),
  MISSED_TOLERANCE(3);

  final int code;

  Status(int code) {
    this.code = code;
  }
}
