// @slot head
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
// @slot imports

/** Starts itself on first use. Calls from many threads run one transition at a time. */
@SuppressWarnings({"overloads", "rawtypes", "unchecked"})
public class XyzMachine {
    private final WhipEngine _engine;
    // @if impl
    private final XyzImpl _impl;
    // @end
    // @slot fields
    // @slot properties

    // @slot defaultConstructor

    // @if impl
    public XyzMachine(XyzImpl impl, XyzState initialState) {
        _impl = java.util.Objects.requireNonNull(impl, "impl");
    // @else
    public XyzMachine(XyzState initialState) {
    // @end
        _engine = new WhipEngine(java.util.Objects.requireNonNull(initialState, "initialState"));
    }

    /** Never waits for a transition. */
    public XyzState getState() {
        _engine.startUnlessBusy();
        return _engine.state();
    }

    /** Starts the machine now. A second call does nothing. */
    public void enterInitialState() {
        _engine.exclusively(_engine::start);
    }

    // @slot members
    /** Sends an event by name. Returns the state, or null if nothing took the event. */
    public XyzState transition(String name) {
        return _engine.send(name, null);
    }

    /** The same. For an event with several parameters, the data is a list of its arguments. */
    public XyzState transition(String name, Object data) {
        return _engine.send(name, data);
    }

    /** Takes an unguarded transition that leads to the target, if there is one. Returns the state. */
    public XyzState changeState(XyzState targetState) {
        return _engine.changeState(targetState, null);
    }

    public XyzState changeState(XyzState targetState, Object data) {
        return _engine.changeState(targetState, data);
    }

    // @slot listeners
    /** The callback gets the state and the name of each event that nothing takes. */
    public <T> XyzStateListenerRegistration<T> onUnhandled(BiConsumer<XyzState, String> callback) {
        return _engine.<String>listen(_engine.unhandled, null, event -> callback.accept(_engine.state(), event))::run;
    }

    /** Runs the data listeners of the current state. Returns the state that they leave. */
    public <T> XyzState sendData(T data) {
        return _engine.sendData(null, data);
    }

    /** Changes state first. */
    public <T> XyzState sendData(XyzState state, T data) {
        return _engine.sendData(state, data);
    }

    /** As sendData, but returns null, so that a data listener can return the result. */
    public <T> XyzState forwardData(XyzState state, T data) {
        _engine.sendData(state, data);
        return null;
    }

    /** Where the machine is, as text that restore takes in any language. */
    public String snapshot() {
        _engine.startUnlessBusy();
        return _whipSnapshot();
    }

    /** Goes to a snapshot without running actions or listeners. False for an unknown state, or during a transition. */
    public boolean restore(String text) {
        return _engine.exclusively(() -> !_engine.running && text != null && _whipRestore(text));
    }

    // @slot methods

    private static final class WhipListener<T> {
        final XyzState state;
        final Consumer<T> callback;

        WhipListener(XyzState state, Consumer<T> callback) {
            this.state = state;
            this.callback = callback;
        }
    }

    /** One call of sendData. */
    private static final class WhipDelivery {
        final XyzDataEvent event;
        final List<XyzState> moves = new ArrayList<>();

        WhipDelivery(Object data) {
            event = new XyzDataEvent<>(data);
        }
    }

    /** Runs one transition at a time, and holds the queue and the listeners. */
    private final class WhipEngine {
        final List<WhipListener<XyzStateChangeEvent>> beforeLeave = new CopyOnWriteArrayList<>();
        final List<WhipListener<XyzStateChangeEvent>> beforeEnter = new CopyOnWriteArrayList<>();
        final List<WhipListener<XyzStateChangeEvent>> afterLeave = new CopyOnWriteArrayList<>();
        final List<WhipListener<XyzStateChangeEvent>> afterEnter = new CopyOnWriteArrayList<>();
        final List<WhipListener<String>> unhandled = new CopyOnWriteArrayList<>();
        private final List<WhipListener<WhipDelivery>> receivers = new CopyOnWriteArrayList<>();
        private final ReentrantLock lock = new ReentrantLock();
        private final ArrayDeque<BooleanSupplier> queue = new ArrayDeque<>();
        /** Held for a moment, around what other threads may read during a transition. */
        final Object access = new Object();
        private final XyzState initialState;
        String event;
        private Object data;
        private XyzStateChangeEvent change;
        private boolean running;
        private boolean announcing;
        private boolean misused;

        WhipEngine(XyzState initialState) {
            this.initialState = initialState;
        }

        // Calls from the host

        <T> T exclusively(Supplier<T> body) {
            lock.lock();
            try {
                return body.get();
            } finally {
                lock.unlock();
            }
        }

        XyzState state() {
            XyzState state = _whipCurrentState();
            return state == null ? initialState : state;
        }

        boolean start() {
            if (_whipCurrentState() != null || running) return false;
            return submit(() -> {
                _whipStart(initialState);
                return true;
            });
        }

        /** If another thread is starting the machine, this does not wait for it. */
        void startUnlessBusy() {
            if (_whipCurrentState() != null || !lock.tryLock()) return;
            try {
                start();
            } finally {
                lock.unlock();
            }
        }

        XyzState send(String name, Object payload) {
            return call(() -> process(name, payload));
        }

        XyzState changeState(XyzState target, Object payload) {
            return call(() -> follow(target, payload));
        }

        XyzState sendData(XyzState target, Object payload) {
            return exclusively(() -> {
                if (target != null && running) return call(() -> follow(target, payload) && deliver(payload));
                if (target == null) start();
                else changeState(target, payload);
                deliver(payload);
                return state();
            });
        }

        <T> Runnable listen(List<WhipListener<T>> listeners, XyzState state, Consumer<T> callback) {
            WhipListener<T> listener = new WhipListener<>(state, java.util.Objects.requireNonNull(callback, "callback"));
            listeners.add(listener);
            return () -> listeners.remove(listener);
        }

        <T> Runnable receive(XyzState state, Class<? extends T> type, Function<XyzDataEvent<T>, ?> callback) {
            return listen(receivers, state, delivery -> {
                if (delivery.event.isConsumed() || (type != null && !type.isInstance(delivery.event.getData()))) return;
                Object result = callback.apply(delivery.event);
                if (result instanceof XyzState) delivery.moves.add((XyzState) result);
            });
        }

        // Calls from the transitions

        <T> T argument() {
            return (T) data;
        }

        <T> T argument(int index) {
            return (T) ((List<?>) data).get(index);
        }

        /** Says whether the transition goes on. */
        boolean runBeforeListeners(XyzState target) {
            change = new XyzStateChangeEvent<>(_whipCurrentState(), target, data);
            announcing = true;
            try {
                tell(beforeLeave, change.getPreviousState(), change);
                if (!change.isCancelled()) tell(beforeEnter, target, change);
            } finally {
                announcing = false;
                misused = false;
            }
            return !change.isCancelled();
        }

        void runAfterListeners() {
            tell(afterLeave, change.getPreviousState(), change);
            tell(afterEnter, change.getTargetState(), change);
        }

        void sendNext(String name, Object payload) {
            queue.addFirst(() -> process(name, payload));
        }

        Object pack(Object... arguments) {
            return java.util.Arrays.asList(arguments);
        }

        List<XyzState> appended(List<XyzState> states, XyzState state) {
            List<XyzState> result = new ArrayList<>(states);
            result.add(state);
            return result;
        }

        String joinKeys(List<XyzState> states, String separator) {
            return states.stream().map(each -> each.key$).collect(java.util.stream.Collectors.joining(separator));
        }

        /** Empty unless every key is a state's. */
        List<XyzState> splitKeys(String text, String separator) {
            List<XyzState> states = new ArrayList<>();
            for (String key : text.split(java.util.regex.Pattern.quote(separator), -1)) {
                XyzState state = java.util.Arrays.stream(XyzState.values()).filter(each -> each.key$.equals(key)).findAny().orElse(null);
                if (state == null) return new ArrayList<>();
                states.add(state);
            }
            return states;
        }

        // @if compare
        /** Strings and numbers are equal by value, as in the other languages. */
        boolean equal(Object left, Object right) {
            return left instanceof Number && right instanceof Number ? compare(left, right) == 0 : java.util.Objects.equals(left, right);
        }

        /** Below zero if left comes first, and NaN if either is NaN. Strings go by their code points. */
        double compare(Object left, Object right) {
            if (left instanceof String && right instanceof String) {
                int index = 0;
                String a = (String) left;
                String b = (String) right;
                while (index < a.length() && index < b.length() && a.charAt(index) == b.charAt(index)) index++;
                return index < a.length() && index < b.length() ? a.codePointAt(index) - b.codePointAt(index) : a.length() - b.length();
            }
            if (!(left instanceof Number && right instanceof Number)) return ((Comparable) left).compareTo(right);
            double a = ((Number) left).doubleValue();
            double b = ((Number) right).doubleValue();
            return a == b ? java.lang.Long.compare(((Number) left).longValue(), ((Number) right).longValue()) : a - b;
        }

        // @end
        /** Lets an action be an expression whose value nothing uses. */
        void ignore(Object value) {}

        // The queue

        private XyzState call(BooleanSupplier work) {
            return exclusively(() -> {
                start();
                return submit(work) ? state() : null;
            });
        }

        /** False if the work ran at once and nothing took its event. */
        private boolean submit(BooleanSupplier work) {
            if (running) {
                if (announcing) misused = true;
                else queue.addLast(work);
                return true;
            }
            running = true;
            try {
                boolean taken = work.getAsBoolean();
                while (!queue.isEmpty()) queue.removeFirst().getAsBoolean();
                return taken;
            } finally {
                queue.clear();
                data = null;
                change = null;
                running = false;
            }
        }

        private boolean process(String name, Object payload) {
            event = String.valueOf(name);
            data = payload;
            if (_whipTakeEvent()) return true;
            tell(unhandled, state(), name);
            return false;
        }

        private boolean follow(XyzState target, Object payload) {
            data = payload;
            if (target != null) _whipChangeState(target);
            return true;
        }

        private boolean deliver(Object payload) {
            WhipDelivery delivery = new WhipDelivery(payload);
            tell(receivers, state(), delivery);
            for (XyzState target : delivery.moves) changeState(target, payload);
            return true;
        }

        private <T> void tell(List<WhipListener<T>> listeners, XyzState subject, T value) {
            if (subject == null) return;
            for (WhipListener<T> listener : listeners) {
                if ((listener.state != null && listener.state != subject) || !listeners.contains(listener)) continue;
                try {
                    listener.callback.accept(value);
                } catch (java.lang.Exception thrown) {
                    thrown.printStackTrace();
                }
                if (misused && value == change) throw new XyzStateException("A before listener of XyzMachine sent an event.");
            }
        }
    }
}
