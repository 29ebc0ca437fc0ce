// Generated code in a module with an app's own types, files and compiler settings.
import { join } from "node:path";
import test from "ava";
import {
  LANGUAGES,
  execute,
  generate,
  java,
  kotlin,
  python,
  swift,
  typescript,
} from "../support/languages.js";
import { sm } from "../support/machines.js";
import { ended, must, mustWhip, whip } from "../support/run.js";
import { ROOT, read, scratch, write } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";

const COLLECTIONS = sm(
  `A {
    go(names: List<String>, seen: Set<Int>, prices: Map<String, List<Double?>>) nil { take(names, seen, prices) }
    pay(method: Method, order: Order?) [method != Method.cash] nil { charge(order, Limits.most) }
  }`,
  `%enum Method { card, cash }
%import swift Shop
%import kotlin shop.Order
%import kotlin shop.Limits
%import shop.Order;
%import java shop.Limits
%import java.util.List
%import ts Order "./shop.js"
%import ts Limits "./shop.js"
%import ts Unused "./shop.js"
%import python Order "shop"
%import python Limits "shop"
`,
);

const SHOPS = {
  kotlin: {
    "shop/Shop.kt": "package shop\nclass Order\nobject Limits { val most = 3 }",
    "Main.kt":
      'fun main() { Flow(FlowImpl()).apply { enterInitialState(); go(listOf("a"), setOf(1), mapOf("a" to listOf(null))); pay(Method.CARD, shop.Order()); println(snapshot()) } }',
  },
  java: {
    "shop/Order.java": "package shop; public class Order {}",
    "shop/Limits.java": "package shop; public class Limits { public static int most = 3; }",
    "Main.java":
      "import java.util.*; public class Main { public static void main(String[] args) { Flow flow = new Flow(new FlowImpl()); flow.go(new ArrayList<String>(), new HashSet<Integer>(), new HashMap<String, List<Double>>()); flow.pay(Method.CARD, new shop.Order()); System.out.println(flow.snapshot()); } }",
  },
  ts: {
    "shop.ts": "export interface Order { id: number }\nexport const Limits = { most: 3 };",
    "main.ts":
      'import { Flow, Method } from "./Flow.js";\nimport { FlowHost } from "./FlowImpl.js";\ndeclare global { type List<T> = T[]; }\nconst [flow, names]: [Flow, List<string>] = [new Flow(new FlowHost()), ["a"]];\nflow.go(names, new Set([1]), new Map([["a", [null]]]));\nflow.pay(Method.CARD, { id: 1 });\nconsole.log(flow.snapshot());',
  },
  python: {
    "shop.py": "class Order: pass\nclass Limits:\n    most = 3\n",
    "main.py":
      'from Flow import Flow, Method\nfrom FlowImpl import FlowHost\nfrom shop import Order\nflow = Flow(FlowHost())\nflow.go(["a"], {1}, {"a": [None]})\nflow.pay(Method.CARD, Order())\nprint(flow.snapshot())\n',
  },
};

async function withStub(t, language, source, files) {
  const folder = scratch(t, files);
  await generate(language, folder, { "flow.sm": source });
  const stub = await mustWhip(folder, "stub", language.name, "flow.sm");
  return write(folder, { [`FlowImpl${language.extension}`]: stub });
}

for (const language of [kotlin, java, typescript, python]) {
  testWith(...language.needs)(
    `${language.name}: collections, listed enums and imports, also in the stub`,
    async (t) => {
      const folder = await withStub(t, language, COLLECTIONS, SHOPS[language.name]);
      t.is(await execute(folder, await language.build(folder)), "Main::A\n");
    },
  );
}

testWith(...swift.needs)(
  "swift: collections, listed enums and imports, also in the stub",
  async (t) => {
    const folder = await withStub(t, swift, COLLECTIONS, {
      "shop.swift":
        "public struct Order { public init() {} }\npublic enum Limits { public static let most = 3 }",
      "main.swift":
        'import Shop\ntypealias List<T> = [T]\nlet (flow, impl) = (Flow(), FlowImpl())\nlet names: List<String> = ["a"]\nflow.implementations = impl\nflow.enterInitialState()\nflow.go(names: names, seen: [1], prices: ["a": [nil]])\nflow.pay(method: .card, order: Order())\nprint(flow.snapshot())',
    });
    await swift.compile(
      folder,
      "-module-name",
      "Shop",
      "-emit-module",
      "-emit-library",
      "-static",
      "shop.swift",
    );
    const files = ["flow.swift", "Method.swift", "FlowImpl.swift", "main.swift"];
    await swift.compile(folder, "-I", ".", "-L", ".", "-lShop", "-o", "program", ...files);
    t.is(await execute(folder, swift.command("./program")), "Main::A\n");
  },
);

testWith(...swift.needs)(
  "swift: a protocol as the impl, a host's own comparable types, and an internal import",
  async (t) => {
    const folder = scratch(t, {
      "main.swift": `internal import Foundation
      struct Sku: ExpressibleByStringLiteral, Equatable { let text: String; init(stringLiteral: String) { text = stringLiteral } }
      protocol FlowImpl: AnyObject { var sku: Sku { get }; var initial: Character { get }; var due: Date { get }; func act() }
      final class Mock: FlowImpl { let sku: Sku = "Käse", initial: Character = "a", due = Date.distantPast; func act() { print("acted") } }
      let (flow, other, mock) = (Flow(), Flow(), Mock())
      flow.implementations = mock
      other.delegate = mock
      for each in [flow, other] { each.enterInitialState(); each.go() }`,
    });
    const guard = 'ctxt.sku == "Käse" && ctxt.initial < "m" && ctxt.due < Date.distantFuture';
    await generate(swift, folder, { "flow.sm": sm(`A { go [${guard}] nil { act() } }`) });
    t.is(await execute(folder, await swift.build(folder)), "acted\nacted\n");
  },
);

testWith(...kotlin.needs)(
  "kotlin: explicit API mode, beside a file whose name differs only in case",
  async (t) => {
    const folder = scratch(t, {
      "app/Login.kt": `public fun main() { println(Login(LoginImpl()).apply { enterInitialState(); go(Tone.WARM) }.currentState) }
      public class LoginImpl { public fun show(tone: Tone) { println(tone) } }`,
      "login.sm": sm(
        "A { go(tone: Tone) B { show(tone) } }\nB {}",
        "%access internal\n%enum Tone { warm }\n",
      ).replace("Flow", "Login"),
    });
    ended(
      t,
      await whip(folder, "--format=kotlin", "login.sm"),
      0,
      /login\.sm:3:9 warning no-effect: %access internal has no effect in Kotlin/,
    );
    await mustWhip(folder, "--format=kotlinenum", "login.sm");
    const command = await kotlin.build(folder, "-Xexplicit-api=strict");
    t.is(await execute(folder, command.with(-1, "LoginKt")), "WARM\nMainB\n");
  },
);

test("Prettier and ESLint leave TypeScript alone, and would not without the opt-outs", async (t) => {
  const folder = scratch(t, {
    "eslint.config.mjs": `import ts from "${import.meta.resolve("typescript-eslint")}";\nexport default ts.configs.recommended;`,
  });
  await generate(typescript, folder, {
    "flow.sm": COLLECTIONS,
    "oven.yml": read(ROOT, "test/fixtures/machines/oven.yml"),
  });
  const check = (tool, ...args) =>
    must(folder, join(ROOT, "node_modules/.bin", tool), [
      ...args,
      "Flow.ts",
      "OvenStateMachine.ts",
    ]);
  const checks = [
    () => check("prettier", "--check", "--single-quote", "--use-tabs"),
    () => check("eslint"),
  ];
  for (const run of checks) await t.notThrowsAsync(run);
  write(folder, {
    "Flow.ts": read(folder, "Flow.ts").replace(/.*(prettier-ignore|eslint-disable).*\n/g, ""),
  });
  for (const run of checks) await t.throwsAsync(run);
});

const MANY = 1500;
const times = (count, line, between = "\n") =>
  Array.from({ length: count }, (_, n) => line(n)).join(between);
const LONG = sm(
  `A {\n${times(MANY, (n) => `go(n: Int) [n == ${n}] A { mark(${n}) }`)}\ngo(n: Int) B { ${times(MANY, () => "mark(n)", "; ")} }\n}\nB Entry { ${times(MANY, () => "mark(1)", "; ")} } {}`,
);
const SUMS = {
  swift: {
    "main.swift":
      "final class FlowImpl { var sum = 0; func mark(_ n: Int) { sum += n } }\nlet (flow, impl) = (Flow(), FlowImpl())\nflow.implementations = impl\nflow.enterInitialState()\nfor n in [0, 700, 1499, 2000] { flow.go(n: n) }\nprint(impl.sum)",
  },
  kotlin: {
    "Main.kt":
      "class FlowImpl { var sum = 0; fun mark(n: Int) { sum += n } }\nfun main() { Flow(FlowImpl()).apply { enterInitialState(); listOf(0, 700, 1499, 2000).forEach(::go); println(delegate.sum) } }",
  },
  java: {
    "Main.java":
      "public class Main { public static void main(String[] args) { FlowImpl impl = new FlowImpl(); Flow flow = new Flow(impl); for (int n : new int[] {0, 700, 1499, 2000}) flow.go(n); System.out.println(impl.sum); } }",
    "FlowImpl.java": "class FlowImpl { int sum; void mark(int n) { sum += n; } }",
  },
  ts: {
    "main.ts":
      'import { Flow } from "./Flow.js";\nlet sum = 0;\nconst flow = new Flow({ mark: (n) => void (sum += n) });\nfor (const n of [0, 700, 1499, 2000]) flow.go(n);\nconsole.log(sum);',
  },
  python: {
    "main.py":
      "from Flow import Flow\nclass Host:\n    sum = 0\n    def mark(self, n: int) -> None: self.sum += n\nhost = Host()\nflow = Flow(host)\nfor n in [0, 700, 1499, 2000]: flow.go(n)\nprint(host.sum)\n",
  },
};

for (const language of LANGUAGES) {
  testWith(...language.needs)(
    `${language.name}: 1,500 guards on one event, and as many statements in an action`,
    async (t) => {
      const folder = scratch(t, SUMS[language.name]);
      await generate(language, folder, { "flow.sm": LONG });
      t.is(
        await execute(folder, await language.build(folder)),
        `${700 + 1499 + 2000 * MANY + MANY}\n`,
      );
    },
  );
}

testWith(...java.needs)(
  "java: the longest string that Whip lets through compiles, and one more byte is an error",
  async (t) => {
    const saying = (text) => sm(`A Entry { say("${text}") } {}`);
    const longest = `${"€".repeat(21_844)}éa`;
    await java.build(await withStub(t, java, saying(longest)));
    const folder = scratch(t, { "flow.sm": saying(`${longest}a`) });
    ended(t, await whip(folder, "--format=java", "flow.sm"), 2, /flow\.sm:5:15 error too-large/);
  },
);

for (const [format, path, source, code, pattern] of [
  ["swift", "main.sm", sm("A {}"), 0, /warning reserved-name: This source makes main\.swift/],
  [
    "swift",
    "task.sm",
    sm("A {}").replace("Flow", "Task"),
    0,
    /1:8 warning hides-type: Task hides the Task of Swift/,
  ],
  [
    "kotlin",
    "a.sm",
    sm("A {}", "%enum Result { ok }\n"),
    0,
    /3:7 warning hides-type: Result hides/,
  ],
  [
    "swift",
    "a.sm",
    sm("A { fail(cause: FlowError?) A {} }"),
    2,
    /^a\.sm:5:10 error name-clash: Whip declares FlowError in Swift.*\n.*\n.*\n$/,
  ],
  [
    "kotlin",
    "a.sm",
    sm("A { show(all: List<FlowState>) A {} }"),
    0,
    /5:10 warning name-clash: Whip declares FlowState in Kotlin/,
  ],
  [
    "java",
    "a.sm",
    sm("A { show(list: List) A {} }", "%import java.awt.List\n"),
    0,
    /3:1 warning name-clash: Java code has a List already/,
  ],
  [
    "kotlin",
    "a.sm",
    sm(`A { go [${times(1500, (n) => `ok(${n})`, " || ")}] A {} }`),
    0,
    /5:9 warning too-large/,
  ],
]) {
  test(`${format}: ${pattern.source}`, async (t) => {
    ended(t, await whip(scratch(t, { [path]: source }), `--format=${format}`, path), code, pattern);
  });
}
