package org.cfmatrix.spark.route;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/** The saved vectors of a call, one for each time, with the labels of their rows. */
public final class Answer {
  public final JavaRDD<long[]> labels;
  public final List<Approximation> columns;
  public final Report report;
  public final int stepsPerStage;

  Answer(JavaRDD<long[]> labels, List<Approximation> columns, Report report, int stepsPerStage) {
    this.labels = labels;
    this.columns = columns;
    this.report = report;
    this.stepsPerStage = stepsPerStage;
  }

  /** What has to stay on the executors. */
  public List<JavaRDD<?>> rdds() {
    List<JavaRDD<?>> rdds = new ArrayList<>();
    rdds.add(labels);
    columns.forEach(column -> rdds.add(column.y.source));
    return rdds;
  }
}
