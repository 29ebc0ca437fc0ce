// @slot head
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
// @slot imports

@SuppressWarnings("cast")
public final class Xyz {
    // @slot types

    public interface Clock {
        /** In milliseconds since 1970. */
        long now();

        /** Returns what cancels it. */
        Runnable schedule(long milliseconds, Runnable action);
    }

    /** The chart as it last settled. */
    public static final class Status {
        private final WhipMemory memory;

        private Status(WhipMemory memory) { this.memory = memory; }

        // @slot status
        @Override public boolean equals(Object other) { return other instanceof Status && WhipEngine.sameStatus(memory, ((Status) other).memory); }
        @Override public int hashCode() { return memory.active.hashCode(); }
    }

    private final WhipEngine engine;

    // @if noHost
    public Xyz() { this(null, null); }

    // @end
    /** The host is held until {@link #stop()}. */
    public Xyz(Host host) { this(host, null); }

    public Xyz(Host host, Clock clock) { engine = new WhipEngine(host, clock); }

    public Status getStatus() { return engine.status; }
    public void setOnUnhandled(Consumer<? super Event> callback) { engine.onUnhandled = callback; }
    public void setOnSnapshot(Consumer<? super String> callback) { engine.onSnapshot = callback; }
    public void setOnError(Consumer<? super Throwable> callback) { engine.onError = callback; }

    /** The listener gets each change of the status. Returns what ends that. */
    public Runnable subscribe(Consumer<? super Status> listener) {
        Consumer<Status> own = listener::accept;
        engine.listeners.add(own);
        return () -> engine.listeners.remove(own);
    }

    // @slot events
    public void send(Event event) { engine.post(() -> engine.send(event), true); }
    public boolean can(Event event) { return engine.can(event, engine.settled); }
    public void start() { engine.post(engine::start, true); }
    public void stop() { engine.stop(); }
    public String snapshot() { return engine.snapshot(engine.settled); }

    /** Starts from a snapshot. If it does not fit, or the chart has started, nothing changes. */
    public boolean restore(String snapshot) {
        boolean[] isRestored = {false};
        engine.post(() -> isRestored[0] = snapshot != null && engine.restore(snapshot), true);
        return isRestored[0];
    }

    // @slot structs
    // @if timers

    private static final class WhipSystemClock implements Clock {
        static final java.util.concurrent.ScheduledThreadPoolExecutor TIMERS = new java.util.concurrent.ScheduledThreadPoolExecutor(1, job -> {
            java.lang.Thread thread = new java.lang.Thread(job, "Xyz timers");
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

    private static final class WhipEngine {
        // @slot constants

        // @slot fields
        volatile Host host;
        volatile Status status = new Status(settled);
        volatile boolean hasStopped;
        volatile Consumer<? super Event> onUnhandled;
        volatile Consumer<? super String> onSnapshot;
        volatile Consumer<? super Throwable> onError;
        final Clock clock;
        final List<Consumer<Status>> listeners = new java.util.concurrent.CopyOnWriteArrayList<>();
        final java.util.Queue<Runnable> queue = new java.util.concurrent.ConcurrentLinkedQueue<>();
        final java.util.concurrent.atomic.AtomicInteger waiting = new java.util.concurrent.atomic.AtomicInteger();
        Throwable failure;

        WhipEngine(Host host, Clock clock) {
            this.host = host;
            // @if timers
            this.clock = clock != null ? clock : new WhipSystemClock();
            // @else
            this.clock = clock;
            // @end
        }

        // @slot methods

        void post(Runnable job) { post(job, false); }

        /** Whoever finds the queue empty runs it until it is empty again, so no sender waits. */
        void post(Runnable job, boolean hasCaller) {
            queue.add(job);
            if (waiting.getAndIncrement() > 0) return;
            Throwable first = null;
            do {
                failure = first;
                attempt(queue.remove());
                first = failure;
                failure = null;
            } while (waiting.decrementAndGet() > 0);
            if (first != null && hasCaller) WhipEngine.<RuntimeException>rethrow(first);
            if (first != null) report(first);
        }

        void stop() {
            hasStopped = true;
            post(() -> {
                // @if cancelAll
                cancelAll();
                // @end
                host = null;
            });
        }

        void attempt(Runnable body) {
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

        void publish(WhipMemory view) { status = new Status(view); }

        void tellObservers() {
            for (Consumer<Status> listener : listeners) tell(listener, status);
        }

        <WhipValue> void tell(Consumer<? super WhipValue> callback, WhipValue value) {
            if (callback != null) attempt(() -> callback.accept(value));
        }

        void unhandled(Event event) { tell(onUnhandled, event); }
        void giveSnapshot(String text) { tell(onSnapshot, text); }
        boolean wantsSnapshots() { return onSnapshot != null; }
        boolean isStopped() { return hasStopped; }
        // @if log
        void log(String text) { java.lang.System.err.println(text); }
        // @end
        // @if timers
        long now() { return clock.now(); }
        Runnable schedule(long milliseconds, Runnable action) { return clock.schedule(milliseconds, action); }
        // @end
        // @if holds

        /** Only {@code can} reads another memory, and it has no step to fail. */
        boolean holds(WhipMemory view, Supplier<Boolean> guard) {
            try {
                return guard.get();
            } catch (Throwable error) {
                if (view == memory) keep(error); else if (!hasStopped) report(error);
                return false;
            }
        }
        // @end
        // @if tasks

        boolean hasWaitingJobs() { return waiting.get() > 1; }

        <WhipValue> Runnable launch(WhipWork task, Supplier<CompletableFuture<WhipValue>> call, Function<WhipValue, WhipTransition> done) {
            try {
                CompletableFuture<WhipValue> future = call.get();
                future.whenComplete((result, error) -> post(() -> {
                    if (error == null) endWork(task, () -> done.apply(result));
                    else failTask(task, error instanceof java.util.concurrent.CompletionException && error.getCause() != null ? error.getCause() : error);
                }));
                return () -> future.cancel(true);
            } catch (Throwable error) {
                post(() -> failTask(task, error));
                return () -> {};
            }
        }
        // @end

        // @slot statics

        /** The host's own exception reaches the caller, whatever its class. */
        @SuppressWarnings("unchecked")
        static <WhipError extends Throwable> void rethrow(Throwable error) throws WhipError { throw (WhipError) error; }

        static void runIfPresent(Runnable action) { if (action != null) action.run(); }

        @SafeVarargs @SuppressWarnings("varargs")
        static <WhipValue> List<WhipValue> listOf(WhipValue... items) { return Collections.unmodifiableList(java.util.Arrays.asList(items)); }

        static <WhipValue, WhipOther> List<WhipOther> map(List<WhipValue> items, Function<WhipValue, WhipOther> change) {
            List<WhipOther> changed = new ArrayList<>();
            for (WhipValue item : items) changed.add(change.apply(item));
            return Collections.unmodifiableList(changed);
        }
        // @if filter

        static <WhipValue> List<WhipValue> filter(List<WhipValue> items, Predicate<WhipValue> isKept) {
            List<WhipValue> kept = new ArrayList<>(items);
            kept.removeIf(isKept.negate());
            return kept;
        }
        // @end
        // @if sortedBy

        static <WhipValue> List<WhipValue> sortedBy(List<WhipValue> items, java.util.function.ToLongFunction<WhipValue> rank) {
            List<WhipValue> sorted = new ArrayList<>(items);
            sorted.sort(java.util.Comparator.comparingLong(rank));
            return sorted;
        }
        // @end
        // @if concat

        static <WhipValue> List<WhipValue> concat(List<WhipValue> first, List<WhipValue> second) {
            List<WhipValue> both = new ArrayList<>(first);
            both.addAll(second);
            return Collections.unmodifiableList(both);
        }
        // @end
        // @if upTo

        static List<Integer> upTo(int end) { return java.util.stream.IntStream.range(0, end).boxed().collect(java.util.stream.Collectors.toList()); }
        // @end

        static long checksum(String text) {
            return text.chars().asLongStream().reduce(0, (sum, unit) -> (sum * 131 + unit) % 1_000_000_007);
        }
        // @if clamp

        static int clamp(long value) { return (int) java.lang.Math.max(Integer.MIN_VALUE, java.lang.Math.min(Integer.MAX_VALUE, value)); }
        // @end
        // @if add
        static int add(int a, int b) { return clamp((long) a + b); }
        // @end
        // @if subtract
        static int subtract(int a, int b) { return clamp((long) a - b); }
        // @end
        // @if multiply
        static int multiply(int a, int b) { return clamp((long) a * b); }
        // @end
        // @if divide
        static int divide(int a, int b) { return b == 0 ? 0 : clamp((long) a / b); }
        // @end
        // @if remainder
        static int remainder(int a, int b) { return b == 0 ? 0 : clamp((long) a % b); }
        // @end
        // @if readInt

        static Integer readInt(String text) {
            try { return Integer.valueOf(text); } catch (java.lang.NumberFormatException error) { return null; }
        }
        // @end
        // @if readLong

        static Long readLong(String text) { return text.matches("-?\\d{1,18}") ? Long.valueOf(text) : null; }
        // @end
        // @if escape

        static String escape(String text) {
            java.lang.StringBuilder escaped = new java.lang.StringBuilder();
            for (char unit : text.toCharArray()) {
                if (unit < 128 && java.lang.Character.isLetterOrDigit(unit)) escaped.append(unit);
                else escaped.append('%').append(Integer.toHexString(0x10000 + unit).substring(1));
            }
            return escaped.toString();
        }

        static String unescape(String text) {
            String[] parts = text.split("%", -1);
            java.lang.StringBuilder plain = new java.lang.StringBuilder(parts[0]);
            for (int index = 1; index < parts.length; index++) {
                if (!parts[index].matches("(?s)[0-9a-f]{4}.*")) return null;
                plain.append((char) Integer.parseInt(parts[index].substring(0, 4), 16)).append(parts[index].substring(4));
            }
            return plain.toString();
        }
        // @end
        // @if toBits

        static String toBits(double value) { return Long.toHexString(Double.doubleToLongBits(value)); }

        static Double fromBits(String text) {
            return text.matches("[0-9a-f]{1,16}") ? Double.valueOf(Double.longBitsToDouble(Long.parseUnsignedLong(text, 16))) : null;
        }
        // @end
    }
}
