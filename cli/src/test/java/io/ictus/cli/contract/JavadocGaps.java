package io.ictus.cli.contract;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ModifiersTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.Modifier;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/**
 * Finds the public declarations of source files that lack a comment, or a {@code @throws} for an
 * exception that they declare. Overrides and internal members need neither.
 */
final class JavadocGaps extends TreePathScanner<Void, Void> {
  private final Trees trees;
  private final List<String> gaps = new ArrayList<>();

  private JavadocGaps(Trees trees) {
    this.trees = trees;
  }

  static List<String> in(List<Path> sources) throws IOException {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, UTF_8)) {
      JavacTask task =
          (JavacTask)
              compiler.getTask(
                  null,
                  files,
                  null,
                  List.of("-proc:none"),
                  null,
                  files.getJavaFileObjectsFromPaths(sources));
      JavadocGaps scanner = new JavadocGaps(Trees.instance(task));
      for (CompilationUnitTree unit : task.parse()) {
        scanner.scan(unit, null);
      }
      return scanner.gaps;
    }
  }

  @Override
  public Void visitClass(ClassTree type, Void unused) {
    return check(type.getModifiers(), type.getSimpleName(), List.of())
        ? super.visitClass(type, null)
        : null;
  }

  @Override
  public Void visitMethod(MethodTree method, Void unused) {
    check(method.getModifiers(), method.getName(), method.getThrows());
    return null;
  }

  @Override
  public Void visitVariable(VariableTree field, Void unused) {
    check(field.getModifiers(), field.getName(), List.of());
    return null;
  }

  /** Returns whether the declaration is part of the API. */
  private boolean check(ModifiersTree modifiers, CharSequence name, List<? extends Tree> thrown) {
    boolean inInterface =
        getCurrentPath().getParentPath().getLeaf().getKind() == Tree.Kind.INTERFACE;
    if (!(inInterface || modifiers.getFlags().contains(Modifier.PUBLIC))
        || modifiers.getAnnotations().toString().matches(".*(INTERNAL|@Override).*")) {
      return false;
    }
    String place = getCurrentPath().getCompilationUnit().getSourceFile().getName() + ": " + name;
    String comment = trees.getDocComment(getCurrentPath());
    if (comment == null) {
      gaps.add(place + " has no comment");
    } else {
      thrown.stream()
          .filter(exception -> !comment.contains("@throws " + exception))
          .forEach(exception -> gaps.add(place + " has no @throws " + exception));
    }
    return true;
  }
}
