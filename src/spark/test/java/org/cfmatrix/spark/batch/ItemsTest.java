package org.cfmatrix.spark.batch;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.lang.reflect.Method;
import org.cfmatrix.Options;
import org.cfmatrix.problem.Settings;
import org.junit.jupiter.api.Test;

class ItemsTest {
  private static int threadsOf(Options options) throws ReflectiveOperationException {
    Method settings = Options.class.getDeclaredMethod("settings");
    settings.setAccessible(true);
    return ((Settings) settings.invoke(options)).threads;
  }

  @Test
  void threadsFollowTheCoresOfTheTask() throws ReflectiveOperationException {
    assertEquals(3, threadsOf(Items.forTasks(Options.defaults(), 3)));
  }

  @Test
  void theCallersLimitOnThreadsStands() throws ReflectiveOperationException {
    assertEquals(5, threadsOf(Items.forTasks(Options.defaults().withThreads(5), 3)));
  }
}
