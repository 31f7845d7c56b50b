package io.ictus.cli.serve;

import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.text.TextFile;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/**
 * Completes the flags of {@code serve} from the environment and from a file. A key is an option's
 * name in all three. Flags override the environment, which overrides the file; values are never
 * merged.
 */
final class Configuration {
  static final String OPTION = "--config";
  private static final String PREFIX = "ICTUS_SERVE_";

  /** A key, a value that may be in quotes, and perhaps a comment. */
  private static final Pattern LINE =
      Pattern.compile("([^=\\s]+)\\s*=\\s*+([\"']?+)((?<=[\"']).+?|[^#].*?)\\2(?:\\s+#.*)?");

  private final Map<String, String> environment;
  private final CommandLine serve =
      new CommandLine(
              new ServeCommand(new Terminal(Writer.nullWriter(), Writer.nullWriter(), false)))
          .setCaseInsensitiveEnumValuesAllowed(true)
          .setExpandAtFiles(false);

  private Configuration(Map<String, String> environment) {
    this.environment = environment;
  }

  /** Other commands are left as they are, and so is a call that asks for help or is wrong. */
  static String[] complete(Map<String, String> environment, String... arguments)
      throws IOException {
    if (!arguments[0].equals("serve")) {
      return arguments;
    }
    List<String> all = new ArrayList<>(List.of(arguments));
    all.addAll(
        new Configuration(environment)
            .missingFrom(Arrays.copyOfRange(arguments, 1, arguments.length)));
    return all.toArray(String[]::new);
  }

  private List<String> missingFrom(String[] flags) throws IOException {
    ParseResult given;
    try {
      given = serve.parseArgs(flags);
    } catch (CommandLine.ParameterException e) {
      return List.of();
    }
    Map<String, List<String>> settings = fromEnvironment();
    List<String> files =
        given.hasMatchedOption(OPTION)
            ? given.matchedOption(OPTION).stringValues()
            : settings.getOrDefault(OPTION, List.of());
    for (String file : files) {
      fromFile(Path.of(file)).forEach(settings::putIfAbsent);
    }
    return settings.entrySet().stream()
        .filter(setting -> !given.hasMatchedOption(setting.getKey()))
        .flatMap(
            setting -> setting.getValue().stream().map(value -> setting.getKey() + "=" + value))
        .toList();
  }

  private Map<String, List<String>> fromEnvironment() {
    Map<String, List<String>> settings = new TreeMap<>();
    environment.forEach(
        (name, value) -> {
          if (name.startsWith(PREFIX)) {
            OptionSpec option =
                option(
                    name,
                    name.substring(PREFIX.length()).toLowerCase(Locale.ROOT).replace('_', '-'));
            if (!value.isEmpty()) {
              settings.put(
                  option.longestName(),
                  option.isMultiValue() ? List.of(value.split("\\s*,\\s*")) : List.of(value));
            }
          }
        });
    return settings;
  }

  private Map<String, List<String>> fromFile(Path file) throws IOException {
    Map<String, List<String>> settings = new TreeMap<>();
    List<String> lines = TextFile.lines(file);
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).strip();
      if (line.isEmpty() || line.startsWith("#")) {
        continue;
      }
      String place = file + ", line " + (i + 1);
      Matcher parts = LINE.matcher(line);
      if (!parts.matches()) {
        throw new InvalidInputException(place + ": expected KEY = VALUE");
      }
      OptionSpec option = option(place, parts.group(1));
      List<String> values =
          settings.computeIfAbsent(option.longestName(), name -> new ArrayList<>());
      if (option.longestName().equals(OPTION)) {
        throw new InvalidInputException(place + ": a file cannot name another");
      }
      if (!values.isEmpty() && !option.isMultiValue()) {
        throw new InvalidInputException(place + ": " + parts.group(1) + " is given twice");
      }
      values.add(
          option.splitRegex().isEmpty() ? parts.group(3) : parts.group(3).replaceAll("\\s", ""));
    }
    return settings;
  }

  private OptionSpec option(String place, String key) {
    OptionSpec option = serve.getCommandSpec().optionsMap().get("--" + key);
    if (option == null) {
      throw new InvalidInputException(
          "%s: unknown key \"%s\"; the keys are the options in `ictus serve --help`"
              .formatted(place, key));
    }
    return option;
  }
}
