package io.ictus.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TokensTest {
  @TempDir Path folder;

  @Test
  void aTokenWorksAtOnceIsNotStoredAndIsRevokedByDeletingItsLine() throws IOException {
    Path file = folder.resolve("tokens");
    String first = Tokens.issue(file, "Night desk", AccessRole.CLINICIAN);
    Tokens tokens = new Tokens(file);
    String second = Tokens.issue(file, "pager", AccessRole.VIEWER);
    assertThat(Files.readString(file)).doesNotContain(first.substring(6));
    assertThat(tokens.find(first)).contains(new Caller("Night desk", AccessRole.CLINICIAN));
    assertThat(tokens.find(second)).isPresent();

    Files.write(
        file, Files.readAllLines(file).stream().filter(line -> !line.endsWith("pager")).toList());
    assertThat(tokens.find(second)).isEmpty();
    Files.writeString(file, "half a li");
    assertThat(tokens.find(first)).isPresent();
    assertThatThrownBy(() -> new Tokens(file)).hasMessageContaining("line 1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aFileSavedOnWindowsIsRead(String charset) throws IOException {
    Path file = folder.resolve("tokens");
    String token = Tokens.issue(file, "Süd 3", AccessRole.ADMIN);
    Files.writeString(
        file, "\uFEFF" + Files.readString(file).replace("\n", " \r\n"), Charset.forName(charset));
    assertThat(new Tokens(file).find(token)).contains(new Caller("Süd 3", AccessRole.ADMIN));
  }

  @Test
  void aNameCannotAddALine() {
    assertThatThrownBy(() -> Tokens.issue(folder.resolve("tokens"), "a\nadmin", AccessRole.VIEWER))
        .isInstanceOf(InvalidInputException.class);
  }
}
