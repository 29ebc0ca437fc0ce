// @slot head
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
// @slot imports

// @slot documentation
@SuppressWarnings("cast")
public final class Xyz {
    // @slot types

    // @if shared
    public interface Clock extends WhipClock {}
    // @else
    public interface Clock {
        /** In milliseconds since 1970. */
        long now();

        /** Returns what cancels it. */
        Runnable schedule(long milliseconds, Runnable action);
    }
    // @end

    /** A transition that was taken. */
    public static final class STEP_TYPE {
        private final List<String> parts;

        private STEP_TYPE(List<String> parts) { this.parts = parts; }

        public String getChart() { return parts.get(0); }
        public String getFrom() { return parts.get(1); }
        public String getTrigger() { return parts.get(2); }
        public String getTo() { return parts.get(3); }
        @Override public boolean equals(Object other) { return other instanceof STEP_TYPE && parts.equals(((STEP_TYPE) other).parts); }
        @Override public int hashCode() { return parts.hashCode(); }
        @Override public String toString() { return "Step(chart=" + getChart() + ", from=" + getFrom() + ", trigger=" + getTrigger() + ", to=" + getTo() + ")"; }
    }

    /** The chart as it last settled. */
    public static final class Status {
        private final WhipMemory memory;

        /** For the code of a chart that runs this one as a child. */
        public Status(WhipMemory memory) { this.memory = memory; }

        // @slot status
        @Override public boolean equals(Object other) { return other instanceof Status && WhipEngine.sameStatus(memory, ((Status) other).memory); }
        @Override public int hashCode() { return memory.root; }
    }

    private final WhipEngine engine;

    // @if noHost
    public Xyz(ONLY_INPUTS) { this(null, INPUT_NAMES null); }

    // @end
    /** The host is held until {@link #stop()}. */
    public Xyz(HOST_AND_INPUTS) { this(host, INPUT_NAMES null); }

    public Xyz(HOST_AND_INPUTS, CLOCK clock) { engine = new WhipEngine(host, clock);TAKE_INPUTS }

    public Status getStatus() { return engine.status; }
    public void setOnUnhandled(Consumer<? super Event> callback) { engine.onUnhandled = callback; }
    public void setOnSnapshot(Consumer<? super String> callback) { engine.onSnapshot = callback; }
    public void setOnError(Consumer<? super Throwable> callback) { engine.onError = callback; }
    public void setON_TRANSITION(Consumer<? super STEP_TYPE> callback) { engine.onStep = callback == null ? null : parts -> callback.accept(new STEP_TYPE(parts)); }

    /** The listener gets each change of the status. Returns what ends that. */
    public Runnable subscribe(Consumer<? super Status> listener) { return engine.subscribe(listener); }

    // @slot events
    public void send(Event event) { engine.post(() -> engine.send(event), true); }
    public boolean can(Event event) { return engine.can(event); }
    public void start() { engine.post(engine::start, true); }
    public void stop() { engine.stop(); }
    public String snapshot() { return engine.snapshot(); }

    /** Starts from a snapshot. If it does not fit, or the chart has started, nothing changes, and the problem says why. */
    public boolean restore(String snapshot) { return engine.postRestore(snapshot); }
    public String getRESTORE_PROBLEM() { return engine.problem; }
    // @if tracing

    /** The last inputs as one line without secrets, for `whip replay`. */
    public String TRACE_METHOD() { return engine.TRACE_TEXT.get(); }
    // @end

    // @slot structs

    private static final class WhipEngine extends WhipSupport<Host, Status, Event> {
        // @slot fields

        WhipEngine(Host host, CLOCK clock) { super(WHIP_TREE, new Status(new WhipMemory()), host, clock); }

        // @slot methods

        @Override protected Status settledStatus() { return new Status(settled); }

        // @slot statics
        // @slot constants
    }
}
