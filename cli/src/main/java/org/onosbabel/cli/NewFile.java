package org.onosbabel.cli;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.function.Supplier;

/** Writes a file whole or not at all, for its owner only, and never through a link. */
final class NewFile {
    private NewFile() {}

    /** Finds out whether the file can be written before it waits for the content. */
    static byte[] write(Path path, boolean replace, Supplier<byte[]> content) {
        try {
            if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
                checkArgument(
                        Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS),
                        "%s is not a plain file",
                        path);
                if (!replace) {
                    throw new FileAlreadyExistsException(path.toString());
                }
            }
            Path draft = Files.createTempFile(path.getParent(), ".babel", ".tmp");
            try {
                byte[] bytes = content.get();
                Files.write(draft, bytes);
                if (replace) {
                    Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
                } else {
                    Files.move(draft, path);
                }
                return bytes;
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw new IllegalStateException("cannot write " + path + ": " + reason(e), e);
        }
    }

    private static String reason(IOException e) {
        if (e instanceof FileAlreadyExistsException) {
            return "it exists, and only --force replaces it";
        } else if (e instanceof NoSuchFileException) {
            return "there is no such directory";
        }
        return e instanceof AccessDeniedException
                ? "permission denied"
                : String.valueOf(e.getMessage());
    }
}
