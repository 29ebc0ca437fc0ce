// Each language's own API, used by a host that its compiler builds with warnings as errors.
import { join } from "node:path";
import {
  execute,
  generate,
  java,
  kotlin,
  python,
  swift,
  typescript,
} from "../support/languages.js";
import { ring } from "../support/machines.js";
import { ROOT, read, scratch, write } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";

const fixture = (path) => read(ROOT, "test/fixtures", path);
const counter = fixture("machines/counter.sm");

const THREADS = ["threads 80000 Main::Even", "during a transition Main::Even true"];
const HOST_TYPES = "host types enter even, exit even, anvil, enter away";
const BIG = "big Main::S999";
const ovenLines = (unhandled) => [
  "entered null OFF null",
  "entered OFF WARMING_UP gas",
  `returns WARMING_UP ${unhandled} ${unhandled}`,
  "changeState WARMING_UP WARMING_UP DEFAULT",
  "cancelled DEFAULT",
  "then OFF OFF BROKEN",
  ...["text 3", "any", "any", "data OFF WARMING_UP WARMING_UP"],
  ...["text 9", "routed OFF"],
  "misuse OFF",
];

const HOSTS = [
  {
    language: swift,
    lines: [
      ...THREADS,
      HOST_TYPES,
      BIG,
      "before invalid mainEven",
      'impl as delegate ["enter even", "exit even"] invalid',
      "entered enter away farAway",
      "thrown undefinedTransition(state: Program.CounterState.farAway, event: add)",
      "will add in invalid; undefined invalid add; will add in mainEven; will hold in mainOdd; undefined mainOdd hold; missingImplementations mainOdd",
      "no impl mainOdd add",
      ...["yaml off warmingUp", "true DEFAULT", "freed true"],
    ],
  },
  {
    language: kotlin,
    lines: [
      ...THREADS,
      HOST_TYPES,
      BIG,
      "-1 Invalid, 0 MainEven, 1 MainOdd, 2 FarAway, 3 MainIdle, -1 Invalid",
      ...["default FarAway add", "default Invalid hold", "entered enter even MainEven"],
      ...["yaml Off WarmingUp", "true DEFAULT"],
    ],
  },
  {
    language: java,
    files: {
      "CounterImpl.java": "public class CounterImpl extends Main.Impl {}",
      "BigImpl.java":
        "public class BigImpl { void mark(int step) {} boolean allows(int step) { return true; } }",
      "Parcel.java":
        "public class Parcel { final String name; final int grams; Parcel(String name, int grams) { this.name = name; this.grams = grams; } }",
      "Limits.java": "public class Limits { static final int most = 10; }",
    },
    lines: [...THREADS, HOST_TYPES, BIG, ...ovenLines("null"), 'chef false 0 1.5 say "hi" [top]'],
  },
  { language: typescript, lines: [HOST_TYPES, BIG, ...ovenLines("null")] },
  // A Python module cannot see the host's names.
  {
    language: python,
    source: counter.replace(/.*weigh.*\n/, ""),
    lines: [...THREADS, BIG, ...ovenLines("WARMING_UP")],
  },
];

for (const { language, source = counter, files = {}, lines } of HOSTS) {
  testWith(...language.needs)(
    `${language.name}: its API, threads, and a 1,000-state machine beside two others`,
    async (t) => {
      const folder = scratch(t, { [language.main]: fixture(`hosts/${language.main}`), ...files });
      await generate(language, folder, {
        "counter.sm": source,
        "big.sm": ring("Big", 1000),
        "oven.yml": fixture("machines/oven.yml"),
      });
      t.deepEqual(
        (await execute(folder, await language.build(folder))).trimEnd().split("\n"),
        lines,
      );
    },
  );
}

testWith(...swift.needs)(
  "swift: a public machine works from another module, on the main actor or not, in Swift 5 and 6",
  async (t) => {
    const folder = scratch(t);
    const machine = (name, header) =>
      `%class ${name}\n%access public\n${header}%enum Tone\n%start Main::A\n%map Main\n%%\nA { go(tone: Tone) B { show(tone); show(Tone.warm) } }\nB {}\n%%\n`;
    const impl = (head) =>
      `${head} { public init() {}\n func show(_ tone: Tone) { print(tone) } }\n`;
    await generate(swift, folder, {
      "plain.sm": machine("Plain", ""),
      "screen.sm": machine("Screen", "%actor main\n"),
    });
    write(folder, {
      "impls.swift":
        impl("public final class PlainImpl") + impl("@MainActor public final class ScreenImpl"),
    });
    t.notRegex(read(folder, "screen.swift"), /Lock\(\)/);
    await swift.check(folder, "5");
    await swift.compile(
      folder,
      "-swift-version",
      "6",
      "-wmo",
      "-module-name",
      "Flows",
      "-emit-module",
      "-emit-library",
      "-static",
      "plain.swift",
      "screen.swift",
      "Tone.swift",
      "impls.swift",
    );
    write(join(folder, "app"), {
      "main.swift": `import Flows
      @MainActor final class Observer: ScreenDelegate {
        func willPerformTransition(stateMachine: Screen, forEvent event: ScreenEvent) { print("will", event) }
        func handleError(stateMachine: Screen, error: Error) {}
      }
      func requireSendable<T: Sendable>(_: T) {}
      let (plain, plainImpl, screen, screenImpl, observer) = (Plain(), PlainImpl(), Screen(), ScreenImpl(), Observer())
      (plain.implementations, screen.implementations, screen.delegate) = (plainImpl, screenImpl, observer)
      requireSendable((plain, plain.currentState, plain.afterEnter(.mainB) { print($0.targetState) }))
      plain.enterInitialState(); plain.go(tone: .warm); screen.enterInitialState(); screen.go(tone: .warm)`,
    });
    await swift.compile(
      folder,
      "-swift-version",
      "6",
      "-I",
      ".",
      "-L",
      ".",
      "-lFlows",
      "-o",
      "program",
      "app/main.swift",
    );
    t.is(
      await execute(folder, swift.command("./program")),
      "warm\nwarm\nmainB\nwill go\nwarm\nwarm\n",
    );
  },
);
