package io.ictus.cli.contract;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Which module may use which. */
class ModuleRulesTest {
  /** A row of the manual's table: a module, its job, and the modules that it may use. */
  private static final Pattern ROW = Pattern.compile("(?m)^\\| `([a-z-]+)` \\|[^|]*\\|([^|]*)\\|$");

  @Test
  void aModuleUsesOnlyThoseThatTheManualAllows() throws IOException {
    Map<String, String> allowed =
        ROW.matcher(Files.readString(Path.of("../docs/architecture.md")))
            .results()
            .collect(Collectors.toMap(row -> row.group(1), row -> row.group(2)));
    assertThat(Product.CLASSES.stream().map(Product::moduleOf).distinct())
        .containsExactlyInAnyOrderElementsOf(allowed.keySet());
    List<String> forbidden = new ArrayList<>();
    for (JavaClass type : Product.CLASSES) {
      String module = Product.moduleOf(type);
      for (Dependency use : type.getDirectDependenciesFromSelf()) {
        JavaClass target = use.getTargetClass().getBaseComponentType();
        String other =
            Product.CLASSES.contain(target.getName()) ? Product.moduleOf(target) : module;
        if (!other.equals(module) && !allowed.get(module).contains("`" + other + "`")) {
          forbidden.add(module + " uses " + other + ": " + use.getDescription());
        }
      }
    }
    assertThat(forbidden).isEmpty();
  }

  @Test
  void signalOnlyComputes() {
    noClasses()
        .that()
        .resideInAPackage("io.ictus.signal..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache..", "ai.djl..", "java.nio.file..", "java.nio.channels..", "java.net..")
        .orShould()
        .dependOnClassesThat()
        .haveNameMatching("java\\.io\\.(RandomAccess)?File.*")
        .check(Product.CLASSES);
  }

  @Test
  void onlyTheCommandLineParsesOptionsOrExits() {
    List<JavaClass> others =
        Product.CLASSES.stream().filter(type -> !Product.moduleOf(type).equals("cli")).toList();
    noClasses()
        .that(describe("are outside cli", others::contains))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("picocli..")
        .orShould()
        .callMethod(System.class, "exit", int.class)
        .check(Product.CLASSES);
  }
}
