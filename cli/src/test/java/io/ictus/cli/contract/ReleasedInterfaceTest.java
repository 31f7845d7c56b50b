package io.ictus.cli.contract;

import static io.ictus.cli.Run.ictus;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.ictus.cli.Run;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.Saved;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.runtime.OpenApi;
import io.ictus.schemas.AlertJson;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.ClearReason;
import io.ictus.schemas.event.Forecast;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Priority;
import io.ictus.schemas.event.SessionRef;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.ParameterizedType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Programs that were written against any release must keep working. */
class ReleasedInterfaceTest {
  @Test
  void everyPublicTypeKeepsItsSignatures() throws IOException {
    Released types = new Released();
    Product.publicTypes()
        .forEach(type -> types.partsOf(type.getName()).addAll(JavaSignatures.of(type)));
    types.assertKeeps("java.txt");
  }

  @Test
  void everyCommandKeepsItsFlags() throws IOException {
    Released commands = new Released();
    addCommand(Run.commandLine(), commands);
    commands.assertKeeps("commands.txt");
  }

  /** The gateway's own tests hold its routes and answers against this description. */
  @Test
  void everyRouteKeepsItsParametersAndFields() throws IOException {
    new HttpSignatures(OpenApi.DOCUMENT).describe().assertKeeps("http.txt");
  }

  @Test
  void everyTopicKeepsItsRecordWhichIsFrozen() throws Exception {
    Released topics = new Released();
    List<String> frozen =
        new Schema.Parser()
            .parse(new File("../released/records.avsc")).getTypes().stream()
                .map(Schema::getFullName)
                .toList();
    for (Field field : Topic.class.getFields()) {
      String record =
          ((ParameterizedType) field.getGenericType()).getActualTypeArguments()[0].getTypeName();
      topics.partsOf(((Topic<?>) field.get(null)).name()).add(record);
      assertThat(frozen)
          .as("released/records.avsc, which freezes a topic's record")
          .contains(record);
    }
    topics.assertKeeps("topics.txt");
  }

  @Test
  void anAlertKeepsItsJsonFields() throws IOException {
    SessionRef session = Acquisition.newSession("bed", Origin.REPLAY, Path.of("night.edf"));
    Alert withEveryField =
        new Alert(
            "id",
            session,
            AlertKind.ICTAL,
            AlertPhase.CLEARED,
            Priority.HIGH,
            1.0,
            2.0,
            1.0,
            List.of("C3"),
            "model",
            2.0,
            ClearReason.RESOLVED,
            new Forecast(1.0, 2.0, 3.0, "band"),
            Map.of("C3", "FLAT"));
    Released.assertJsonKept("alerts", AlertJson.of(withEveryField));
  }

  /** The slow commands, bench and reproduce, are checked in their own tests. */
  @Test
  void theCommandsKeepTheirJsonFields(@TempDir Path folder) throws IOException {
    Path data = folder.resolve("data");
    String file =
        ictus("simulate", data, "--seconds", 90, "--seizure-at", 30, "--seizure-seconds", 30)
            .out()
            .strip();
    Path withGap =
        Files.write(
            folder.resolve("gap.xdf"),
            Saved.simulated(Scenario.background(1, 10))
                .xdf(i -> i / 256.0 + (i >= 1280 ? 100 : 0)));
    Released.assertJsonKept(
        "inspect",
        new ObjectMapper()
            .valueToTree(
                List.of(
                    ictus("inspect", file, "--json").json().get(0),
                    ictus("inspect", withGap, "--json").json().get(0))));
    Released.assertJsonKept("evaluate", ictus("evaluate", data, "--json").json().get(0));
    Released.assertJsonKept(
        "models", ictus("models", "../released/stored/1/model", "--json").json().get(0));
  }

  private static void addCommand(CommandLine command, Released commands) {
    Set<String> lines = commands.partsOf(command.getCommandSpec().qualifiedName());
    for (ArgSpec argument : command.getCommandSpec().args()) {
      lines.add(
          name(argument)
              + " takes "
              + argument.arity()
              + (argument.isMultiValue() ? ", repeatedly" : "")
              + (argument.splitRegex().isEmpty() ? "" : ", split at " + argument.splitRegex()));
      Optional.ofNullable(argument.completionCandidates())
          .ifPresent(values -> values.forEach(value -> lines.add(name(argument) + " = " + value)));
    }
    lines.add(
        "needs only "
            + command.getCommandSpec().args().stream()
                .filter(ArgSpec::required)
                .map(ReleasedInterfaceTest::name)
                .sorted()
                .toList());
    command.getSubcommands().values().forEach(subcommand -> addCommand(subcommand, commands));
  }

  private static String name(ArgSpec argument) {
    return argument instanceof OptionSpec option
        ? String.join(" ", option.names())
        : "argument " + ((PositionalParamSpec) argument).index();
  }
}
