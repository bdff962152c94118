package org.cfmatrix.packaging;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.Arrays;
import java.util.List;
import org.cfmatrix.Method;
import org.cfmatrix.ProgressListener;
import org.cfmatrix.runtime.Interruption;
import org.cfmatrix.runtime.Meter;
import org.junit.jupiter.api.Test;

class PackageDependenciesIT {
  private static final JavaClasses CLASSES =
      new ClassFileImporter().importPath(Checkout.TARGET.resolve("classes"));

  /** The two types of the API that every layer speaks of. They hold no logic. */
  private static final DescribedPredicate<JavaClass> SHARED =
      belongToAnyOf(Method.class, ProgressListener.class);

  @Test
  void haveNoCyclesWithinALayerEither() {
    slices()
        .matching("org.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(DescribedPredicate.alwaysTrue(), SHARED)
        .check(CLASSES);
  }

  /** From the top. Each package may use only those after it. */
  private static final List<String> ORDER =
      Arrays.asList(
          ("bridge api market quantity.evolution quantity.gradient quantity.diagonal"
                  + " quantity.form quantity.derivative quantity engine analysis"
                  + " route.polynomial route.krylov route.rational route.system.mtj route.system route.dense route.stepping route"
                  + " choice projection cost spectrum basis shifted.multigrid shifted problem pencil precise"
                  + " operator factor ordering sparse dense function fraction scalar runtime error")
              .split(" "));

  private static String nameOf(String layer) {
    return layer.equals("api") ? "org.cfmatrix" : "org.cfmatrix." + layer;
  }

  @Test
  void pointOneWay() {
    String[] all = ORDER.stream().map(PackageDependenciesIT::nameOf).toArray(String[]::new);
    classes()
        .that()
        .resideInAPackage("org.cfmatrix..")
        .should()
        .resideInAnyPackage(all)
        .check(CLASSES);
    for (int i = 1; i < all.length; i++) {
      noClasses()
          .that()
          .resideInAPackage(all[i])
          .should()
          .dependOnClassesThat(
              resideInAnyPackage(Arrays.copyOf(all, i)).and(DescribedPredicate.not(SHARED)))
          .check(CLASSES);
    }
  }

  @Test
  void routesOfDifferentKindsDoNotKnowEachOther() {
    slices().matching("org.cfmatrix.route.(*)").should().notDependOnEachOther().check(CLASSES);
  }

  @Test
  void fractionsKnowNoMatrices() {
    noClasses()
        .that()
        .resideInAnyPackage("org.cfmatrix.function", "org.cfmatrix.fraction")
        .should()
        // Their long loops are counted and can be interrupted, as all are.
        .dependOnClassesThat(
            resideInAnyPackage("org.cfmatrix.dense", "org.cfmatrix.runtime")
                .and(not(belongToAnyOf(Meter.class, Interruption.class))))
        .check(CLASSES);
  }

  @Test
  void theRootPackageIsAllPublic() {
    classes()
        .that()
        .resideInAPackage("org.cfmatrix")
        .and()
        .areTopLevelClasses()
        .and()
        .doNotHaveSimpleName("package-info")
        .should()
        .bePublic()
        .check(CLASSES);
  }
}
