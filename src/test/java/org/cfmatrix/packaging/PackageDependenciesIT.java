package org.cfmatrix.packaging;

import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

class PackageDependenciesIT {
  private static final JavaClasses CLASSES =
      new ClassFileImporter().importPath(Checkout.TARGET.resolve("classes"));

  @Test
  void haveNoCyclesWithinALayerEither() {
    slices().matching("org.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  /**
   * bridge, then the public API, then function and solver, then fraction and linalg, then error.
   */
  @Test
  void pointOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitecture()
        .layer("bridge")
        .definedBy("org.cfmatrix.bridge..")
        .layer("api")
        .definedBy("org.cfmatrix")
        .layer("function")
        .definedBy("org.cfmatrix.function..")
        .layer("solver")
        .definedBy("org.cfmatrix.solver..")
        .layer("fraction")
        .definedBy("org.cfmatrix.fraction..")
        .layer("linalg")
        .definedBy("org.cfmatrix.linalg..", "org.netlib.err")
        .layer("error")
        .definedBy("org.cfmatrix.error..")
        .whereLayer("bridge")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("function")
        .mayOnlyAccessLayers("fraction", "error")
        .whereLayer("solver")
        .mayOnlyAccessLayers("fraction", "linalg", "error")
        .whereLayer("fraction")
        .mayOnlyAccessLayers("error")
        .whereLayer("linalg")
        .mayOnlyAccessLayers("error")
        .whereLayer("error")
        .mayNotAccessAnyLayer()
        .check(CLASSES);
  }
}
