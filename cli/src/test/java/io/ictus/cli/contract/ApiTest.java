package io.ictus.cli.contract;

import static org.apiguardian.api.API.Status.STABLE;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.junit.jupiter.api.Test;

/** The types that programs should use are few, named, documented, and sufficient. */
class ApiTest {
  private static final Pattern OWN_TYPE = Pattern.compile("io\\.ictus\\.[\\w.]+?\\.[A-Z][\\w$]*");

  private final List<Class<?>> topLevel =
      Product.publicTypes().stream().filter(type -> type.getEnclosingClass() == null).toList();
  private final List<Class<?>> api =
      topLevel.stream()
          .filter(type -> type.isAnnotationPresent(API.class) && statusOf(type) == STABLE)
          .toList();

  @Test
  void everyPublicTypeSaysWhetherItIsApi() {
    assertThat(topLevel).filteredOn(type -> statusOf(type) == null).as("without @API").isEmpty();
  }

  @Test
  void theManualListsTheApi() throws IOException {
    String table =
        Files.readString(Path.of("../docs/library.md"))
            .lines()
            .filter(line -> line.startsWith("| `io.ictus"))
            .collect(Collectors.joining());
    assertThat(Pattern.compile("`([A-Z]\\w+)`").matcher(table).results().map(name -> name.group(1)))
        .containsExactlyInAnyOrderElementsOf(api.stream().map(Class::getSimpleName).toList());
  }

  @Test
  void theApiIsDocumented() throws IOException {
    List<Path> sources =
        api.stream()
            .map(
                type ->
                    Path.of(
                        "..",
                        Product.moduleOf(Product.CLASSES.get(type)),
                        "src/main/java",
                        type.getName().replace('.', '/') + ".java"))
            .toList();
    assertThat(JavadocGaps.in(sources)).isEmpty();
  }

  @Test
  void theApisSignaturesNameNothingInternal() throws ClassNotFoundException {
    List<String> leaks = new ArrayList<>();
    for (Class<?> type : Product.publicTypes()) {
      for (Member member : Product.publicMembers(type).filter(ApiTest::isApi).toList()) {
        String signature =
            member instanceof Field field
                ? field.toGenericString()
                : ((Executable) member).toGenericString();
        for (MatchResult name : OWN_TYPE.matcher(signature).results().toList()) {
          if (statusOf(Class.forName(name.group())) != STABLE) {
            leaks.add(signature);
          }
        }
      }
    }
    assertThat(leaks).isEmpty();
  }

  @Test
  void theExamplesNeedOnlyTheApi() {
    List<JavaMember> used =
        new ClassFileImporter()
            .importPackages("io.ictus.example").stream()
                .filter(type -> !type.getSimpleName().endsWith("IT"))
                .flatMap(type -> type.getAccessesFromSelf().stream())
                .filter(access -> Product.CLASSES.contain(access.getTargetOwner().getName()))
                .<JavaMember>flatMap(
                    access ->
                        Product.CLASSES.get(access.getTargetOwner().getName()).getMembers().stream()
                            .filter(
                                member ->
                                    member.getFullName().equals(access.getTarget().getFullName())))
                .toList();
    assertThat(used).hasSizeGreaterThan(30).allMatch(member -> isApi(member.reflect()));
  }

  @Test
  void aNewTypeIsPublicOnlyIfAnotherPackageUsesIt() throws IOException {
    Set<String> released = Released.read("java.txt").things();
    assertThat(topLevel)
        .filteredOn(type -> !released.contains(type.getName()) && statusOf(type) != STABLE)
        .filteredOn(
            type ->
                Stream.concat(Stream.of(type), Stream.of(type.getClasses()))
                    .noneMatch(ApiTest::isUsedByAnotherPackage))
        .as("public, though used only in their own package")
        .isEmpty();
  }

  private static boolean isUsedByAnotherPackage(Class<?> type) {
    return Product.CLASSES.get(type).getDirectDependenciesToSelf().stream()
        .anyMatch(use -> !use.getOriginClass().getPackageName().equals(type.getPackageName()));
  }

  private static boolean isApi(Member member) {
    return statusOf(member.getDeclaringClass()) == STABLE
        && Stream.ofNullable(((AnnotatedElement) member).getAnnotation(API.class))
            .allMatch(own -> own.status() == STABLE);
  }

  /** A nested type has the status of its outer type, and a generated one that of its package. */
  private static API.Status statusOf(Class<?> type) {
    API own = type.getAnnotation(API.class);
    if (own == null && type.getEnclosingClass() != null) {
      return statusOf(type.getEnclosingClass());
    }
    return Optional.ofNullable(own)
        .or(() -> Optional.ofNullable(type.getPackage().getAnnotation(API.class)))
        .map(API::status)
        .orElse(null);
  }
}
