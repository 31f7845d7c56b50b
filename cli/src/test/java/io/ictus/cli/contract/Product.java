package io.ictus.cli.contract;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The compiled main classes of every module. */
final class Product {
  static final JavaClasses CLASSES = load();

  /** A module's classes are in its target folder, or in its jar. */
  private static final Pattern MODULE =
      Pattern.compile(".*(?:/ictus-([a-z-]+)-\\d[^/]*\\.jar!|/([a-z-]+)/target/classes)/");

  private Product() {}

  /** The types that a program outside their package can name. */
  static List<Class<?>> publicTypes() {
    return CLASSES.stream().<Class<?>>map(JavaClass::reflect).filter(Product::isVisible).toList();
  }

  /** The constructors, methods and fields that a type declares and that such a program can use. */
  static Stream<Member> publicMembers(Class<?> type) {
    return Stream.<Member[]>of(
            type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
        .flatMap(Stream::of)
        .filter(member -> !member.isSynthetic() && isVisible(member.getModifiers()));
  }

  static String moduleOf(JavaClass type) {
    Matcher place =
        MODULE.matcher(CLASSES.get(type.getName()).getSource().orElseThrow().getUri().toString());
    assertThat(place.lookingAt()).as("the module of %s is known", type).isTrue();
    return requireNonNullElse(place.group(1), place.group(2));
  }

  static boolean isVisible(Class<?> type) {
    return type == null
        || (!type.isAnonymousClass()
            && isVisible(type.getModifiers())
            && isVisible(type.getEnclosingClass()));
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static JavaClasses load() {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    return new ClassFileImporter()
        .withImportOption(
            location -> !location.contains("/test-classes/") && !location.contains("-tests.jar"))
        .importPackages("io.ictus");
  }
}
