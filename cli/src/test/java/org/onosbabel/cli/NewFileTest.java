package org.onosbabel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A capture never costs a file. */
class NewFileTest {
    @TempDir Path directory;

    private static byte[] fail() {
        throw new IllegalStateException("no content");
    }

    @Test
    void onlyForceReplacesAFileAndOnlyWithAWholeOne() throws IOException {
        Path file = Files.writeString(directory.resolve("a"), "old");
        assertThatThrownBy(() -> NewFile.write(file, false, NewFileTest::fail))
                .hasMessageContaining("--force");
        assertThatThrownBy(() -> NewFile.write(file, true, NewFileTest::fail))
                .hasMessage("no content");
        assertThat(file).hasContent("old");
        NewFile.write(file, true, () -> new byte[] {'n'});
        assertThat(file).hasContent("n");
        assertThat(directory.toFile().list()).containsExactly("a");
    }

    @Test
    void aFileThatAppearsMeanwhileIsKept() throws IOException {
        Path other = Files.writeString(directory.resolve("other"), "theirs");
        Path file = directory.resolve("a");
        assertThatThrownBy(
                        () ->
                                NewFile.write(
                                        file,
                                        false,
                                        () ->
                                                new byte
                                                        [other.toFile().renameTo(file.toFile())
                                                                ? 1
                                                                : 0]))
                .hasMessageContaining("it exists");
        assertThat(file).hasContent("theirs");
    }

    @Test
    void aLinkADirectoryAndAMissingDirectoryAreRefusedAtOnce() throws IOException {
        Path link = Files.createSymbolicLink(directory.resolve("link"), directory.resolve("a"));
        for (Path path : List.of(link, directory)) {
            assertThatThrownBy(() -> NewFile.write(path, true, NewFileTest::fail))
                    .hasMessageEndingWith("not a plain file");
        }
        assertThatThrownBy(() -> NewFile.write(directory.resolve("no/a"), false, NewFileTest::fail))
                .hasMessageEndingWith("no such directory");
    }
}
