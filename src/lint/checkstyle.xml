<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN"
    "https://checkstyle.org/dtds/configuration_1_3.dtd">
<!-- Layout is the formatter's job; these rules cover what it cannot see. -->
<module name="Checker">
  <property name="charset" value="UTF-8"/>
  <module name="FileLength">
    <property name="max" value="800"/>
  </module>
  <module name="SuppressWarningsFilter"/>

  <module name="TreeWalker">
    <module name="SuppressWarningsHolder"/>

    <!-- Names. One letter is enough, as in the formulas: a, v, t0, xReal. -->
    <module name="PackageName"/>
    <module name="TypeName"/>
    <module name="MethodName"/>
    <module name="ConstantName"/>
    <module name="StaticVariableName"/>
    <module name="MemberName"/>
    <module name="ParameterName"/>
    <module name="LambdaParameterName"/>
    <module name="LocalVariableName"/>
    <module name="LocalFinalVariableName"/>

    <!-- Structure -->
    <module name="AvoidStarImport"/>
    <module name="IllegalImport"/>
    <module name="RedundantImport"/>
    <module name="OuterTypeFilename"/>
    <module name="OneTopLevelClass"/>
    <module name="FinalClass"/>
    <module name="HideUtilityClassConstructor"/>
    <module name="ModifierOrder"/>
    <module name="MethodLength">
      <property name="max" value="100"/>
      <property name="countEmpty" value="false"/>
    </module>

    <!-- Statements that are easy to misread -->
    <module name="NeedBraces"/>
    <module name="EmptyStatement"/>
    <module name="EmptyCatchBlock"/>
    <module name="MultipleVariableDeclarations"/>
    <module name="ArrayTypeStyle"/>
    <module name="UpperEll"/>
    <module name="SimplifyBooleanExpression"/>
    <module name="SimplifyBooleanReturn"/>
    <module name="UnusedLocalVariable"/>

    <!-- Likely faults -->
    <module name="FallThrough"/>
    <module name="DefaultComesLast"/>
    <module name="EqualsHashCode"/>
    <module name="CovariantEquals"/>
    <module name="StringLiteralEquality"/>
    <module name="NoFinalizer"/>
    <module name="RegexpSinglelineJava">
      <property name="id" value="hostSurvives"/>
      <property name="format" value="System\.exit\(|getRuntime\(\)\.(exit|halt)\("/>
      <property name="ignoreComments" value="true"/>
      <property name="message" value="Throw instead: this would end the MATLAB or Octave session."/>
    </module>
    <module name="SuppressionXpathSingleFilter">
      <property name="id" value="hostSurvives"/>
      <property name="files" value="src.(spark.)?test.java.|spark.command.Main\.java"/>
    </module>
    <module name="RegexpSinglelineJava">
      <property name="id" value="seededRandomness"/>
      <property name="format" value="new (Splittable)?Random\(\)|Math\.random\(|ThreadLocalRandom"/>
      <property name="ignoreComments" value="true"/>
      <property name="message" value="Seed the generator: equal calls must give equal results."/>
    </module>

    <!-- Javadoc is required in the public packages only. -->
    <module name="InvalidJavadocPosition"/>
    <module name="MissingJavadocType"/>
    <module name="MissingJavadocMethod"/>
    <module name="SuppressionXpathSingleFilter">
      <property name="checks" value="MissingJavadoc"/>
      <property name="files" value="src.(spark.)?(test|it)[/\\]|java.org.(netlib|cfmatrix.(?!error|spark.[^/\\]+$)[a-z]+)[/\\]"/>
    </module>
  </module>
</module>
