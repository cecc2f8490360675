package org.onosbabel.lab.sandbox;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import com.google.common.base.Throwables;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;

/** Overlaps steps that spend their time waiting for a process or for the kernel. */
public final class Parallel {
    private static final Executor THREAD_EACH = task -> new Thread(task, "lab-step").start();

    private Parallel() {}

    /** Returns, or throws a step's failure, only when every step has ended. */
    public static <T, R> List<R> map(Collection<T> items, Function<T, R> step) {
        List<CompletableFuture<R>> steps =
                items.stream()
                        .map(
                                item ->
                                        CompletableFuture.supplyAsync(
                                                () -> step.apply(item), THREAD_EACH))
                        .collect(toList());
        try {
            CompletableFuture.allOf(steps.toArray(CompletableFuture<?>[]::new)).join();
        } catch (CompletionException e) {
            Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
            throw e;
        }
        return steps.stream().map(CompletableFuture::join).collect(toList());
    }

    public static <T> void forEach(Collection<T> items, Consumer<T> step) {
        map(
                items,
                item -> {
                    step.accept(item);
                    return item;
                });
    }
}
