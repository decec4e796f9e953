package dev.upright.replay;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.ArchRule;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

/** A log from ARM replays on x86 only if no node calls a function whose last bit may vary. */
class PortabilityTest {
  /** The rest of {@link Math}, square roots included, is specified to the bit. */
  private static final Set<String> INEXACT =
      Set.of(
          "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "exp",
          "expm1", "log", "log10", "log1p", "pow", "cbrt", "hypot", "random");

  private static final ArchRule STRICT =
      noClasses()
          .that()
          // These work on a finished run, or stand in for hardware, whose output is logged.
          .resideOutsideOfPackages("..fit..", "..identify..", "..chart..", "..chips..", "..probe..")
          .should()
          .accessTargetWhere(
              DescribedPredicate.<JavaAccess<?>>describe(
                  "Math may round differently from StrictMath",
                  access ->
                      access.getTargetOwner().isEquivalentTo(Math.class)
                          && INEXACT.contains(access.getName())));

  @Test
  void nodesUseStrictMath() {
    STRICT.check(
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("dev.upright"));
  }

  @Test
  void theRuleCatchesCallsAndMethodReferences() {
    assertThat(
            STRICT
                .evaluate(new ClassFileImporter().importClasses(Lax.class))
                .getFailureReport()
                .getDetails())
        .hasSize(2);
  }

  static final class Lax {
    final DoubleUnaryOperator growth = Math::exp;

    double height(double angle) {
      return Math.cos(angle) * Math.sqrt(StrictMath.exp(angle));
    }
  }
}
