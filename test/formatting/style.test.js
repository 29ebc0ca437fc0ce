import test from "ava";
import { formatFile } from "../../build/formatting/format-file.js";
import { formatSource } from "../../build/formatting/format.js";
import { decode } from "../../build/syntax/decode.js";
import { ROOT, read } from "../support/scratch.js";

const formatted = (text) => formatSource(decode("flow.sm", text));

const CHART = `%chart Shop
%package com.example.shop
%import kotlin com.shop.*
%import ts Order "./order"
enum Size { small, large }
record Line { sku: String, sizes: List<Size?> }
type Order swift "ShopKit.Order"
unsaved var lines: List<Line>? = [Line("a", [])]
query isOpen(at: Int): Bool
func label(line: Line?): String = if (line?.sku == nil) "" else line?.with(sku: "a")?.sku ?? ""
func shortest(least: Int): List<String> =
    (lines ?? [])
        .filter(line => line.sizes.count >= least && !line.sku.isEmpty)
        .sortedBy(line => line.sku.count)
        .map(line => line.sku)
func notice(n: Int): String =
    if (n == 0) "There is nothing in the basket"
    else if (n == 1) "There is one thing in the basket"
    else "There are " + n.text + " things"
clear nil { let all: List<Line>? = lines; if (let first = all?.first) { show(text: first.sku) } }
private tick, tock
parallel Both {
    initial (A, B)
    deep history Back default A
    state A {
        Entry { n = -n + 1; if (!in(B) && (n % 2 == 0)) { raise tick } else if (x.count > 0) {} else {} }
        Run load(n, "a")
        after(30s) reenter(A) {}
        after(n * 2 ms) nil {}
        load.done(result: Int) [] (A, B) {}
        submit(address: String, password: String) [
            isOpen(1000000) && isOpen(2000000) && isOpen(3000000) && isOpen(4000000) && isOpen(5)
        ] B {
            first(address, password, "a long text, which keeps this block from fitting on one line");
            second()
        }
    }
    final B {}
}
always "p" [n < 3]
whenever "q" [in(A)] then [in(B)]
whenever "r" [in(A)] then [in(B)] within 30s
test "t" {
    given isOpen = true, false; go(1); wait 5min
    load.failed
}
`
  .replace(/Entry \{ (n = .*?;) (.*) \}/, "Entry {\n            $1\n            $2\n        }")
  .replace("a long text, which", "a text, which");

const CLASSIC = `%class Till
%import swift ShopKit
%enum Screen { cart, paid }

%map Main
%%
Cart
    Entry { show(Screen.cart) }
    Exit {}
{
    pay(sums: Map<String, Int>?) [!ctxt.busy || f(-1)] Paid/push(Card::Wait) { a(); b(); }
    back pop(done, 1) {}
}
Paid {}
%%
`;

for (const [kind, text] of Object.entries({ "a chart": CHART, "a classic source": CLASSIC }))
  test(`${kind} has one layout, however it was typed`, (t) => {
    const [head, body] = text.split(/(?=^enum|^%enum)/m);
    const loose = body.replace(/\s+/g, " ").replace(/"[^"]*"|[{}()[\],;]/g, "\n\t $& ");
    t.is(formatted(text), text);
    t.is(formatted(head + body.replace(/\s+/g, " ")), text);
    t.is(formatted(head + loose.replace(/\n\s*\n/g, "\n")), text);
  });

test("comments stay on their lines, and one blank line stays between items", (t) => {
  const typed = `\n\n// top\n\n\n%chart A // name\n\n\n\nstate B { // why\n\n\n  // own\n  /* front */ go   /* to */ B {\n// only\n}\n\n\n\n  stop // here\n B {/* none */}\n\n // last  \n\n}\n/* end\n  of it */`;
  t.is(
    formatted(typed),
    `// top

%chart A // name

state B { // why
    // own
    /* front */ go /* to */ B {
        // only
    }

    stop // here
        B { /* none */}

    // last
}
/* end
  of it */
`,
  );
});

test("tokens that would run together stay apart", (t) => {
  const text =
    "%chart A\nvar v: Int? ? = nil\nafter(0 b1) nil {}\nafter(1 e5) nil {}\nafter(0x1 s) nil {}\n";
  t.is(formatted(text), text);
});

test("a chain of 20,000 operands is formatted", (t) => {
  const text = formatted(`%chart A\nstate B { go [${Array(20_000).fill("x").join("||")}] B {} }`);
  t.is(text.match(/^ +x \|\|$/gm).length, 19_999);
});

test("the encoding, the line ends and legacy bytes stay", (t) => {
  const [typed, tidy] = [
    "%chart A // é😀\nstate  B{go B{}}",
    "%chart A // é😀\nstate B {\n    go B {}\n}\n",
  ];
  for (const save of [
    (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
    (text) => Buffer.from(text.replaceAll("\n", "\r")),
    (text) => Buffer.from(`\uFEFF${text}\x1A`),
    (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le"),
    (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
    (text) =>
      Buffer.from(`/* \xFF\xC3 \xEF\xBF\xBD\xC3\xA9 */\n${text.replace("😀", "\x85")}`, "latin1"),
  ]) {
    t.deepEqual(Buffer.from(formatFile("a.sm", save(typed))), save(tidy));
    t.is(formatFile("a.sm", save(tidy)), undefined);
  }
});

test("the examples and the first chart of a project are formatted", (t) => {
  for (const path of [
    "examples/login/Login.sm",
    "examples/checkout/Checkout.sm",
    "examples/search/Search.sm",
    "examples/chat/Chat.sm",
    "examples/onboarding/Confirm.sm",
    "examples/onboarding/Onboarding.sm",
    "examples/classic/login.sm",
    "src/project/setup/init/login.sm.txt",
  ])
    t.is(formatted(read(ROOT, path)), read(ROOT, path), path);
});
