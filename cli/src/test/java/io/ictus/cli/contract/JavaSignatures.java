package io.ictus.cli.contract;

import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Describes a type in lines, one of which goes with any change that could break a program. */
final class JavaSignatures {
  private JavaSignatures() {}

  static Set<String> of(Class<?> type) {
    Set<String> lines = new TreeSet<>();
    lines.add(
        type.isInterface()
            ? "is an interface"
            : Modifier.isAbstract(type.getModifiers()) && !type.isEnum()
                ? "is an abstract class"
                : "is a class");
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
        .filter(
            parent ->
                parent != Object.class
                    && !(parent instanceof Class<?> plain && !Product.isVisible(plain)))
        .forEach(parent -> lines.add("is a " + name(parent)));
    if (!Modifier.isFinal(type.getModifiers()) && !type.isSealed() && !type.isEnum()) {
      // A new abstract method changes this line, as it would break every implementation.
      lines.add(
          "can be extended by implementing "
              + Stream.of(type.getMethods())
                  .filter(method -> Modifier.isAbstract(method.getModifiers()))
                  .map(Method::getName)
                  .sorted()
                  .toList());
    }
    Product.publicMembers(type)
        .filter(
            member ->
                !(member instanceof Method && member.getName().matches("equals|hashCode|toString")))
        .forEach(member -> lines.add(describe(member)));
    return lines;
  }

  private static String describe(Member member) {
    String modifiers =
        Modifier.toString(
            member.getModifiers()
                & (Modifier.STATIC
                    | Modifier.PROTECTED
                    | (member instanceof Method ? Modifier.FINAL : 0)));
    if (member instanceof Field field) {
      return "%s: %s %s"
          .formatted(field.getName(), name(field.getGenericType()), modifiers)
          .strip();
    }
    Executable code = (Executable) member;
    return "%s(%s%s)%s%s %s"
        .formatted(
            code instanceof Method ? code.getName() : "new",
            names(code.getGenericParameterTypes()),
            code.isVarArgs() ? "..." : "",
            code instanceof Method method ? ": " + name(method.getGenericReturnType()) : "",
            code.getExceptionTypes().length == 0
                ? ""
                : " throws " + names(code.getExceptionTypes()),
            modifiers)
        .strip();
  }

  private static String names(Type[] types) {
    return Stream.of(types).map(JavaSignatures::name).collect(Collectors.joining(", "));
  }

  /**
   * Leaves out Java's and Ictus's packages, to keep the list short. A released type is listed with
   * its own.
   */
  private static String name(Type type) {
    return type.getTypeName().replaceAll("\\b(io\\.ictus|java)\\.([a-z]+\\.)+", "");
  }
}
