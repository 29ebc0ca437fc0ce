// @if shared
// @slot banner
// @formatter:off
// spotless:off
// CHECKSTYLE:OFF

package whip.support;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
// @end

/** What is the same for every chart: the queue, settling, timers, tasks and the text of a snapshot. */
@SuppressWarnings("cast")
ACCESS abstract class WhipSupport<Host, Status, Event> {
    // @if shared
    public interface WhipClock {
        /** In milliseconds since 1970. */
        long now();

        /** Returns what cancels it. */
        Runnable schedule(long milliseconds, Runnable action);
    }

    // @end
    // @if streams
    public interface WhipSource<WhipItem> {
        CompletableFuture<java.util.Optional<WhipItem>> next();

        void close();
    }

    // @end
    // @slot structs
    // @if timers tracing

    private static final class WhipSystemClock implements WhipClock {
        static final java.util.concurrent.ScheduledThreadPoolExecutor TIMERS = new java.util.concurrent.ScheduledThreadPoolExecutor(1, job -> {
            java.lang.Thread thread = new java.lang.Thread(job, "Whip timers");
            thread.setDaemon(true);
            return thread;
        });

        static { TIMERS.setRemoveOnCancelPolicy(true); }

        @Override public long now() { return java.lang.System.currentTimeMillis(); }

        /** The executor does not count the time that a device sleeps, so a long wait looks at the wall clock twice a second. */
        @Override public Runnable schedule(long milliseconds, Runnable action) {
            long deadline = now() + milliseconds;
            CompletableFuture<Boolean> isDue = new CompletableFuture<>();
            java.util.concurrent.TimeUnit unit = java.util.concurrent.TimeUnit.MILLISECONDS;
            Runnable fire = () -> { if (isDue.complete(true)) action.run(); };
            java.util.concurrent.Future<?> timer = TIMERS.schedule(fire, milliseconds, unit);
            java.util.concurrent.Future<?> watch = TIMERS.scheduleWithFixedDelay(() -> { if (now() >= deadline) fire.run(); }, 500, 500, unit);
            isDue.thenRun(() -> { timer.cancel(false); watch.cancel(false); });
            return () -> isDue.complete(false);
        }
    }
    // @end

    public volatile Host host;
    public volatile Status status;
    public volatile Consumer<? super Event> onUnhandled;
    public volatile Consumer<List<String>> onStep;
    public volatile Consumer<? super String> onSnapshot;
    public volatile Consumer<? super Throwable> onError;
    volatile boolean hasStopped;
    final WhipTree tree;
    final WhipClock clock;
    final List<Consumer<Status>> listeners = new java.util.concurrent.CopyOnWriteArrayList<>();
    final java.util.Queue<Runnable> queue = new java.util.concurrent.ConcurrentLinkedQueue<>();
    final java.util.concurrent.atomic.AtomicInteger waiting = new java.util.concurrent.atomic.AtomicInteger();
    Throwable failure;
    // @slot fields

    protected WhipSupport(WhipTree tree, Status status, Host host, WhipClock clock) {
        this.tree = tree;
        this.status = status;
        this.host = host;
        // @if timers tracing
        this.clock = clock != null ? clock : new WhipSystemClock();
        // @else
        this.clock = clock;
        // @end
    }

    protected abstract Status settledStatus();

    // @slot methods

    void post(Runnable job) { post(job, false); }

    /** Whoever finds the queue empty runs it until it is empty again, so no sender waits. */
    public void post(Runnable job, boolean hasCaller) {
        queue.add(job);
        if (waiting.getAndIncrement() > 0) return;
        Throwable first = null;
        do {
            failure = first;
            attempt(queue.remove());
            first = failure;
            failure = null;
        } while (waiting.decrementAndGet() > 0);
        if (first != null && hasCaller) WhipSupport.<RuntimeException>rethrow(first);
        if (first != null) report(first);
    }

    public boolean postRestore(String text) {
        boolean[] isRestored = {false};
        post(() -> isRestored[0] = restore(text == null ? "" : text), true);
        return isRestored[0];
    }

    public Runnable subscribe(Consumer<? super Status> listener) {
        Consumer<Status> own = listener::accept;
        listeners.add(own);
        return () -> listeners.remove(own);
    }

    public void stop() {
        hasStopped = true;
        post(() -> {
            // @if cancelAll
            cancelAll();
            // @end
            host = null;
        });
    }

    public void attempt(Runnable body) {
        try { body.run(); } catch (Throwable error) { keep(error); }
    }

    void keep(Throwable error) {
        if (failure == null) failure = error; else error.printStackTrace();
    }

    void report(Throwable error) {
        Consumer<? super Throwable> callback = onError;
        try {
            if (callback != null) callback.accept(error); else error.printStackTrace();
        } catch (Throwable thrown) {
            thrown.printStackTrace();
        }
    }

    public void publish() { status = settledStatus(); }

    public void tellObservers() {
        for (Consumer<Status> listener : listeners) tell(listener, status);
    }

    <WhipItem> void tell(Consumer<? super WhipItem> callback, WhipItem value) {
        if (callback != null) attempt(() -> callback.accept(value));
    }

    void unhandled(Event event) { tell(onUnhandled, event); }
    boolean wantsSteps() { return onStep != null; }
    void giveStep(List<String> parts) { tell(onStep, parts); }
    void giveSnapshot(String text) { tell(onSnapshot, text); }
    public boolean wantsSnapshots() { return onSnapshot != null; }
    boolean isStopped() { return hasStopped; }
    // @if log tasks
    void log(String text) { java.lang.System.err.println(text); }
    // @end
    // @if timers tracing
    public long now() { return clock.now(); }
    Runnable schedule(long milliseconds, Runnable action) { return clock.schedule(milliseconds, action); }
    // @end
    // @if isTrue

    /** A guard that throws is false. A dry run has no step to fail. */
    public boolean isTrue(boolean isDryRun, Supplier<Boolean> guard) {
        try {
            return guard.get();
        } catch (Throwable error) {
            if (!isDryRun) keep(error); else if (!hasStopped) report(error);
            return false;
        }
    }
    // @end
    // @if tasks

    boolean hasWaitingJobs() { return waiting.get() > 1; }

    public <WhipItem> void launch(WhipWork task, Supplier<CompletableFuture<WhipItem>> call, Consumer<WhipItem> done) {
        task.begin = () -> {
            try {
                CompletableFuture<WhipItem> future = call.get();
                future.whenComplete((result, error) -> post(() -> {
                    if (error == null) endWork(task, () -> done.accept(result));
                    else failTask(task, error instanceof java.util.concurrent.CompletionException && error.getCause() != null ? error.getCause() : error);
                }));
                task.cancel = () -> future.cancel(true);
            } catch (Throwable error) {
                post(() -> failTask(task, error));
            }
        };
    }
    // @end
    // @if streams

    /** The future of the source is never cancelled, as a source that came late could then not be closed. */
    public <WhipItem> void launchStream(WhipWork task, Supplier<CompletableFuture<? extends WhipSource<WhipItem>>> call, Runnable opened, Consumer<WhipItem> item, Runnable done) {
        launch(task, () -> {
            CompletableFuture<Void> ended = new CompletableFuture<>();
            failWith(ended, call.get().thenAccept(source -> {
                ended.whenComplete((none, error) -> source.close());
                hear(task, opened, source, item, ended);
            }));
            return ended;
        }, none -> done.run());
    }

    /** Another thread then asks for the next item, so that a busy stream never keeps the one that sent an event. */
    <WhipItem> void hear(WhipWork task, Runnable reaction, WhipSource<WhipItem> source, Consumer<WhipItem> item, CompletableFuture<Void> ended) {
        Runnable pull = () -> failWith(ended, source.next().thenAccept(next -> {
            if (next.isPresent()) hear(task, () -> item.accept(next.get()), source, item, ended);
            else ended.complete(null);
        }));
        post(() -> {
            attempt(() -> hearWork(task, reaction));
            if (!task.isOver && !isStopped()) failWith(ended, CompletableFuture.runAsync(pull, java.util.concurrent.ForkJoinPool.commonPool()));
        });
    }

    /** A child's stream gives the source of the child's own file. */
    public static <WhipOther, WhipItem> CompletableFuture<WhipSource<WhipItem>> sourceOf(CompletableFuture<WhipOther> opening, Function<WhipOther, CompletableFuture<java.util.Optional<WhipItem>>> next, Consumer<WhipOther> close) {
        return opening.thenApply(other -> new WhipSource<WhipItem>() {
            @Override public CompletableFuture<java.util.Optional<WhipItem>> next() { return next.apply(other); }
            @Override public void close() { close.accept(other); }
        });
    }

    static void failWith(CompletableFuture<Void> ended, CompletableFuture<Void> part) {
        part.whenComplete((none, error) -> { if (error != null) ended.completeExceptionally(error); });
    }
    // @end

    /** The host's own exception reaches the caller, whatever its class. */
    @SuppressWarnings("unchecked")
    public static <WhipError extends Throwable> void rethrow(Throwable error) throws WhipError { throw (WhipError) error; }

    public static void runIfPresent(Runnable action) { if (action != null) action.run(); }

    @SafeVarargs @SuppressWarnings("varargs")
    public static <WhipItem> List<WhipItem> listOf(WhipItem... items) { return Collections.unmodifiableList(java.util.Arrays.asList(items)); }

    public static <WhipItem, WhipOther> List<WhipOther> map(List<WhipItem> items, Function<WhipItem, WhipOther> change) {
        List<WhipOther> changed = new ArrayList<>();
        for (WhipItem item : items) changed.add(change.apply(item));
        return Collections.unmodifiableList(changed);
    }
    // @slot helpers
}
