/** Data for a random chart that goes through funcs, lambdas, built-ins and lets. Some is the host's, and some is known.
 * Its task has reasons to fail, and may be a stream, or repeatable. */
export function logicData({ pick, chance }) {
  const [isStream, isRepeatable] = [chance(50), chance(50)];
  const given = (trigger, type) =>
    ({
      a: { String: "text" },
      b: { Long: "amount" },
      c: { String: "item.name", Int: "item.size" },
      [isStream ? "load.item" : "load.done"]: { Int: "result" },
    })[trigger]?.[type];
  const either = (trigger, type, others) =>
    given(trigger, type) && chance(50) ? given(trigger, type) : pick(others);
  const text = (trigger) =>
    either(trigger, "String", [
      "s",
      '"a"',
      "s.trimmed",
      "s.take(n)",
      "label()",
      '(items.last?.name ?? "")',
    ]);
  const int = (trigger) =>
    either(trigger, "Int", [
      ...[
        "n",
        "2",
        "7",
        "s.count",
        "(s.toInt ?? 2)",
        "stamp.toInt",
        "n.min(7).max(0)",
        "half(n)",
        "big(2).count",
      ],
      ...[
        "known.sum(k => k)",
        "(known.first ?? 0)",
        "(items.first?.size ?? 7)",
        "(if (flag) n else 2)",
      ],
    ]);
  const long = (trigger) =>
    either(trigger, "Long", [
      "stamp",
      "3000000000",
      "(stamp + n)",
      "(stamp * stamp)",
      "stamp.abs",
      "-stamp",
      "n",
    ]);
  const order = () => pick(["<", "<=", ">", ">=", "==", "!="]);
  const fact = (trigger) =>
    pick([
      () => `${int(trigger)} ${order()} ${pick(["0", "2", "7", int(trigger)])}`,
      () => `${long(trigger)} ${order()} ${pick(["2147483647", "3000000000", "0", long(trigger)])}`,
      () =>
        `${text(trigger)}.${pick(["isEmpty", 'startsWith("a")', "count >= 2", 'trimmed == "a"'])}`,
      () => `known.${pick(["exists", "all"])}(k => k ${order()} ${int(trigger)})`,
      () => `items.exists(each => each.name == ${text(trigger)})`,
      () =>
        pick([
          "flag",
          "!flag",
          "isLong()",
          "items.isEmpty",
          "big(2) == big(7)",
          "tone == Tone.warm",
          "known.contains(2)",
          "mood == nil",
        ]),
    ])();
  return {
    top: `enum Tone { warm, cold }
record Item { name: String, size: Int }
var n: Int = 0
var stamp: Long = 0
var s: String = ""
var flag: Bool = false
var tone: Tone = Tone.warm
var mood: Tone? = nil
var known: List<Int> = [2, 7]
var items: List<Item> = []
query ask(): Int
${isRepeatable ? "repeatable " : ""}${isStream ? "stream" : "task"} load(text: String): Int fails Tone
action mark(n: Int)
func half(of: Int): Int = if (of < 2) of else of / 2
func big(least: Int): List<Item> = items.filter(each => each.size >= least)
func isLong(): Bool = s.count >= 2 && big(7).isEmpty
func label(): String = if (n == 2) "a" else s.uppercased`,
    parameters: {
      a: "(text: String)",
      b: "(amount: Long)",
      c: "(item: Item)",
      [isStream ? "load.item" : "load.done"]: "(result: Int)",
      "load.failed": "(why: Tone?)",
    },
    outcomes: isStream ? ["opened", "item", "done", "failed"] : undefined,
    taskChance: 50,
    task: () => `load(${pick(["s", "items.first?.name"])})`,
    fact,
    question(trigger) {
      if (trigger === "load.failed") return pick(["why == nil", "why == Tone.cold", "why == mood"]);
      return chance(80) ? fact(trigger) : `half(ask()) ${order()} 2`;
    },
    statement: (trigger) =>
      pick([
        () => `n = ${int(trigger)}`,
        () => `stamp = ${long(trigger)}`,
        () => `s = ${text(trigger)}`,
        () => `flag = ${fact(trigger)}`,
        () => `tone = [Tone.cold, Tone.warm].at(${int(trigger)}) ?? tone`,
        () => `mood = [Tone.cold].find(each => ${fact(trigger)})`,
        () =>
          `known = ${pick(["known.reversed", "known.drop(1)", "(known + [2]).take(3)", "known.map(k => 7 - k)", "known.filter(k => k != n)"])}`,
        () =>
          `items = ${pick([`items + [${trigger === "c" ? "item" : 'Item("a", n)'}.with(size: 7)]`, "items.drop(1)", "big(2)"])}`,
        () => `if (true) { let old = n; n = ${int(trigger)}; flag = old < n }`,
        () =>
          `if (let first = ${pick(["known.first", "s.toInt", "items.last?.size"])}) { n = first } else { mark(2) }`,
        () => `mark(${int(trigger)})`,
      ])(),
  };
}
