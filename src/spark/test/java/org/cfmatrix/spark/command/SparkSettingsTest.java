package org.cfmatrix.spark.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;

class SparkSettingsTest {
  private static SparkConf settings(String options) {
    return SparkSettings.of(
        Arguments.parse(("--matrix A --vector v --output y " + options).split(" ")));
  }

  @Test
  void theDefaultIsLocalOnLoopbackWithoutTheUi() {
    SparkConf conf = settings("--quiet");
    assertEquals("local[*]", conf.get("spark.master"));
    assertEquals("127.0.0.1", conf.get("spark.driver.bindAddress"));
    assertEquals("false", conf.get("spark.ui.enabled"));
  }

  @Test
  void executorsFitTheirWorkers() {
    SparkConf conf = settings("--master local-cluster[3,2,512]");
    assertEquals("512m", conf.get("spark.executor.memory"));
    assertEquals("6", conf.get("spark.cores.max"));
    assertEquals("127.0.0.1", conf.get("spark.driver.host"));
  }

  @Test
  void theUsersSettingsWin() {
    SparkConf conf =
        settings(
            "--master local-cluster[2,1,4096] --executor-memory 1g --conf spark.ui.enabled=true");
    assertEquals("1g", conf.get("spark.executor.memory"));
    assertEquals("true", conf.get("spark.ui.enabled"));
  }

  @Test
  void aClusterKeepsItsOwnAddresses() {
    assertFalse(settings("--master yarn").contains("spark.driver.host"));
  }
}
