import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import java.util.function.*;

public class Main {
    public static void main(String[] args) throws Exception {
        Map<String, Function<List<String>, Host>> hosts = new HashMap<>();
        // each machine
        hosts.put("Xyz", XyzDriver::new);
        // end
        Host host = null;
        for (String line : Files.readAllLines(Paths.get(args[0]))) {
            Host.log("> " + line);
            String[] parts = line.split(" ");
            if (!parts[0].equals("machine")) host.perform(parts);
            else (host = hosts.get(parts[1]).apply(Arrays.asList(parts).subList(3, parts.length))).clock = Integer.parseInt(parts[2]);
        }
    }

    // each machine
    static class XyzDriver extends XyzImpl {
        final Xyz machine = new Xyz(this);
        final Map<String, XyzState> states = new HashMap<>();
        final Map<XyzState, String> keys = new HashMap<>();

        XyzDriver(List<String> names) {
            this.names = names;
            for (String key : names) {
                Xyz other = new Xyz(this);
                other.restore(key);
                states.put(key, other.getState());
                keys.put(other.getState(), key);
            }
            machine.onUnhandled((state, event) -> log("unhandled " + keys.get(state) + " " + event));
        }

        void start() { machine.enterInitialState(); }
        boolean restore(String text) { return machine.restore(text); }
        boolean isMisuse(RuntimeException thrown) { return thrown instanceof XyzStateException; }

        String place() {
            String snapshot = machine.snapshot();
            return snapshot + " " + (snapshot.isEmpty() ? "" : keys.get(machine.getState()));
        }

        void send(String event, int n) {
            switch (event) {
                case "go": machine.go(); break;
                case "back": machine.transition("back"); break;
                case "default": machine.default_(); break;
                case "logIn": machine.logIn(); break;
                case "nudge": machine.nudge(INTS[n]); break;
                case "pick": machine.pick(COLORS.get(n % 3)); break;
                case "enter": machine.enter(new String(WORDS[n]), INTS[n]); break;
                default: machine.weigh(AMOUNTS[n], n % 2 == 0);
            }
        }

        void jump(int way, String key) {
            if (way == 0) machine.changeState(states.get(key));
            else if (way == 1) machine.sendData(states.get(key), "parcel");
            else machine.sendData("parcel");
        }

        void receive(String state, String target, Consumer<Object> hear) {
            machine.onData(states.get(state), event -> { hear.accept(event.getData()); return states.get(target); });
        }

        @SuppressWarnings("rawtypes")
        Runnable listen(String phase, String state, BiConsumer<String, Runnable> hear) {
            Consumer<XyzStateChangeEvent> callback = change -> hear.accept(keys.getOrDefault(change.getPreviousState(), "-") + " " + keys.get(change.getTargetState()), change::cancel);
            switch (phase) {
                case "beforeLeave": return machine.beforeLeave(states.get(state), callback)::detach;
                case "beforeEnter": return machine.beforeEnter(states.get(state), callback)::detach;
                case "afterLeave": return machine.afterLeave(states.get(state), callback)::detach;
                default: return machine.afterEnter(states.get(state), callback)::detach;
            }
        }
    }
    // end

    abstract static class Host {
        static final String[] WORDS = {"a", "b", "", "\u00E9", "e\u0301", "f", "K", "\u212A", "\uFF5E", "\uD83D\uDE00"};
        static final int[] INTS = {0, 1, 2, 3, 4, -1, 2147483647, -2147483648, 2147483646, 16777217};
        static final double[] AMOUNTS = {0, 0.5, 1, 2, -0.0, Double.NaN, Double.NaN, Double.POSITIVE_INFINITY, 2147483647, -2147483648.5};
        static final List<Color> COLORS = Arrays.asList(Color.RED, Color.DARK_GREEN, Color.BLUE);
        final int level = 2;
        final double nan = Double.NaN;
        List<String> names;
        boolean roams;
        int clock;
        int fuel;
        boolean armed;

        abstract void send(String event, int n);
        abstract void jump(int way, String key);
        abstract void receive(String state, String target, Consumer<Object> hear);
        abstract void start();
        abstract boolean restore(String text);
        abstract boolean isMisuse(RuntimeException thrown);
        abstract String place();
        abstract Runnable listen(String phase, String state, BiConsumer<String, Runnable> hear);

        static void log(String line) { System.out.println(line); }
        int tick() { return clock = (clock * 73 + 19) % 1009; }
        void risk() { if (armed && tick() % 5 == 0) throw new ArithmeticException(); }
        void sendIfFuelled(String event) {
            if (fuel-- <= 0) return;
            if (roams && tick() % 2 == 0) jump(tick() % 3, names.get(tick() % names.size()));
            else send(event, tick() % 10);
        }
        boolean ask(int id) { log("ask " + id); risk(); return tick() % 2 == 0; }
        void act(int id) { log("act " + id); risk(); }
        int number() { log("number"); return INTS[tick() % 10]; }
        long wide() { log("wide"); return INTS[tick() % 10] * 2L; }
        double ratio() { log("ratio"); return AMOUNTS[tick() % 10]; }
        String word() { log("word"); return new String(WORDS[tick() % 10]); }
        String maybe() { log("maybe"); return tick() % 2 == 0 ? new String(WORDS[tick() % 10]) : null; }
        void fire(String event) { log("fire " + event); sendIfFuelled(event); }
        void takeInt(int value) { log("int " + value); }
        void takeAmount(double value) { log("amount " + Double.doubleToLongBits(value)); }
        void takeFlag(boolean value) { log("flag " + (value ? 1 : 0)); }
        void takeColor(Color value) { log("color " + COLORS.indexOf(value)); }

        void takeText(String value) {
            StringBuilder hex = new StringBuilder("text ");
            for (byte each : value.getBytes(StandardCharsets.UTF_8)) hex.append(String.format("%02x", each));
            log(hex.toString());
        }

        void attempt(Runnable work) {
            try {
                work.run();
            } catch (RuntimeException thrown) {
                log(thrown instanceof ArithmeticException ? "thrown" : isMisuse(thrown) ? "misuse" : thrown.toString());
            }
        }

        void perform(String[] parts) {
            fuel = 3;
            if (parts[0].equals("arm")) armed = true;
            else if (parts[0].equals("roam")) roams = true;
            else if (parts[0].equals("receive")) {
                receive(parts[1], parts[2], data -> {
                    log("data " + data);
                    if (parts[3].equals("send")) sendIfFuelled("go");
                });
            } else if (parts[0].equals("listen")) {
                Runnable[] detach = new Runnable[1];
                detach[0] = listen(parts[1], parts[2], (change, cancel) -> {
                    log(parts[1] + " " + change);
                    if (parts[3].equals("once")) detach[0].run();
                    if (parts[3].equals("cancel") && tick() % 3 == 0) cancel.run();
                    if (parts[3].equals("send") && tick() % 4 == 0) sendIfFuelled("go");
                    if (parts[3].equals("throw")) risk();
                });
            } else {
                attempt(() -> {
                    if (parts[0].equals("start")) start();
                    else if (parts[0].equals("send")) send(parts[1], Integer.parseInt(parts[2]));
                    else if (parts[0].equals("jump")) jump(Integer.parseInt(parts[1]), parts[2]);
                    else log("restored " + (restore(parts[1]) ? 1 : 0));
                });
                attempt(() -> log("at " + place()));
            }
        }
    }
}

// each machine
// file XyzImpl.java: abstract class XyzImpl extends Main.Host {}
// end
