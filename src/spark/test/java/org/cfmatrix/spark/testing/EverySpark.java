package org.cfmatrix.spark.testing;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.Tag;

/** Marks the tests that spark4/pom.xml runs again on Spark 4. */
@Retention(RetentionPolicy.RUNTIME)
@Tag("everySpark")
public @interface EverySpark {}
