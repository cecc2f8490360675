package org.onosbabel.lab.sandbox;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** File access that fails with a {@link LabException}. */
public final class TextFiles {
    private TextFiles() {}

    /** Reads one character per byte, so that a half-written or binary file is no error. */
    public static String read(Path file) {
        try {
            return Files.readString(file, ISO_8859_1);
        } catch (IOException e) {
            throw new LabException("Cannot read " + file + ": " + e, e);
        }
    }

    public static Path write(Path file, String text) {
        return write(file, text.getBytes(UTF_8));
    }

    public static Path write(Path file, byte[] bytes) {
        try {
            return Files.write(file, bytes);
        } catch (IOException e) {
            throw new LabException("Cannot write " + file + ": " + e, e);
        }
    }

    public static Path directory(Path directory) {
        try {
            return Files.createDirectories(directory);
        } catch (IOException e) {
            throw new LabException("Cannot create " + directory + ": " + e, e);
        }
    }
}
