// Names and problems across files, saved or not.
import { basename } from "node:path";
import test from "ava";
import { languageServer } from "../support/lsp.js";
import { scratch, write } from "../support/scratch.js";

const BASE = "%types Base\nrecord Phone { number: String }\n";
const SHARED =
  '%types Shared\n%use "base.sm"\n// Who it is.\nrecord User { phone: Phone }\nconst most = 3\n';
const LOGIN =
  '%chart Login\n%use "../shared.sm"\nvar user: User? = nil\nvar n: Int = most\nstate A { go [user?.phone?.number == ""] nil {} }\n';
const OTHER =
  '%chart Other\n%use "../shared.sm"\nvar who: User? = nil\nconst spare = most\nstate A {}\n';

async function project(t) {
  const folder = scratch(t, {
    "whip.yml":
      'name: shop\nsources: "**/*.sm"\ncheckouts: { app: app }\noutputs:\n  - { checkout: app, format: swift }\n',
    "base.sm": BASE,
    "shared.sm": SHARED,
    "flows/login.sm": LOGIN,
    "more/other.sm": OTHER,
  });
  const server = await languageServer(t);
  const login = (marked = "") =>
    server.open(LOGIN.replace(marked.replace("¦", ""), marked), "flows/login.sm", folder);
  return { folder, server, login };
}
const placeOf = ({ uri, range }) => `${basename(uri)}:${range.start.line + 1}`;

test("definition, hover and completion reach into used files", async (t) => {
  const { login } = await project(t);
  t.is(placeOf(await login("Us¦er?").ask("definition")), "shared.sm:4");
  t.is(placeOf(await login("num¦ber").ask("definition")), "base.sm:2");
  t.regex(
    (await login("Us¦er?").ask("hover")).contents.value,
    /record User \{ phone: Phone \}[^]*Who it is/,
  );
  const offered = JSON.stringify(await login("user: ¦User").ask("completion"));
  t.regex(offered, /"User"/);
  t.notRegex(offered, /"Phone"/);
});

test("references and a rename cover the project's files that are not open", async (t) => {
  const { login } = await project(t);
  const file = login("Us¦er?");
  const references = await file.ask("references", { context: { includeDeclaration: true } });
  t.deepEqual(references.map(placeOf).sort(), ["login.sm:3", "other.sm:3", "shared.sm:4"]);
  const { changes } = await file.ask("rename", { newName: "Person" });
  t.deepEqual(
    Object.keys(changes)
      .map((uri) => basename(uri))
      .sort(),
    ["login.sm", "other.sm", "shared.sm"],
  );
  t.is(file.textAfter(changes[file.uri]), LOGIN.replace("User", "Person"));
  await t.throwsAsync(login("= mo¦st").ask("rename", { newName: "spare" }), { message: /spare/ });
});

test("problems follow what is typed in a used file, and what is saved once it is closed", async (t) => {
  const { folder, server, login } = await project(t);
  const [file, shared] = [login(), server.open(SHARED, "shared.sm", folder)];
  const says = (pattern) =>
    file.diagnostics((all) => pattern.test(all.map(({ message }) => message).join()));
  await says(/^$/);
  shared.type("most", "least");
  await says(/most/);
  shared.type("= 3", "= ?");
  const [{ range }, ...others] = await says(/^shared\.sm:5: /);
  t.deepEqual([file.textIn(range), others], ['"../shared.sm"', []]);
  shared.close();
  await says(/^$/);
  write(folder, { "base.sm": BASE.replace("number", "digits") });
  await server.connection.sendNotification("workspace/didChangeWatchedFiles", { changes: [] });
  await says(/Phone has no number/);
  t.deepEqual(server.logged, []);
});

test("files that use each other get an error, and still answer", async (t) => {
  const { folder, server } = await project(t);
  const base = server.open(
    `${BASE.replace("Phone", "Ph¦one")}%use "shared.sm"\n`,
    "base.sm",
    folder,
  );
  t.like(await base.diagnostics(), [{ code: "circular" }]);
  t.is(placeOf(await base.ask("definition")), "base.sm:2");
});

const PIN = `%chart Pin(digits: Int): Int
var left: Int = digits
task check(): Bool
func isLast(): Bool = left == 1
state Typing { press Over {} Run check() check.failed nil {} }
final Over(left) {}
`;
const DOOR = `%chart Door
%use "pin.sm"
child pin: Pin
state Asking {
  Run pin(digits: 4)
  pin.done(left: Int) [in(pin.Typing) || pin?.left == 0 || pin?.isLast() == true] nil {}
  pin.failed nil { raise pin.press }
}
test "t" { pin.check.done(true); pin.press }
`;

async function family(t) {
  const folder = scratch(t, { "pin.sm": PIN });
  const server = await languageServer(t);
  return {
    server,
    door: (marked) => server.open(DOOR.replace(marked.replace("¦", ""), marked), "door.sm", folder),
    typed: (text) => server.open(text, "door.sm", folder),
  };
}

test("a child's names lead into its own file", async (t) => {
  const { door } = await family(t);
  for (const [marked, place] of [
    [": P¦in", "pin.sm:1"],
    ["Run p¦in", "door.sm:3"],
    ["dig¦its:", "pin.sm:1"],
    ["pin.Ty¦ping", "pin.sm:5"],
    ["pin?.le¦ft", "pin.sm:2"],
    ["isL¦ast", "pin.sm:4"],
    ["raise pin.pr¦ess", "pin.sm:5"],
    ["pin.ch¦eck", "pin.sm:3"],
    ["; pin.pr¦ess", "pin.sm:5"],
  ])
    t.is(placeOf(await door(marked).ask("definition")), place, marked);
});

test("completion offers what a child has", async (t) => {
  const { door } = await family(t);
  for (const [marked, offered] of [
    ["child pin: ¦Pin", /"Pin"/],
    ["Run ¦pin", /"pin/],
    ["in(pin.¦Typing", /"Typing"/],
    ["pin?.¦left", /"isLast/],
    ["raise pin.¦press", /"press/],
  ])
    t.regex(JSON.stringify(await door(marked).ask("completion")), offered, marked);
});

test("a rename of a child's event, state or input changes both files", async (t) => {
  const { door } = await family(t);
  for (const [marked, name, newName] of [
    ["raise pin.pr¦ess", "press", "push1"],
    ["pin.Ty¦ping", "Typing", "Keying"],
    ["dig¦its:", "digits", "size"],
  ]) {
    const file = door(marked);
    const { changes } = await file.ask("rename", { newName });
    t.is(file.textAfter(changes[file.uri]), DOOR.replaceAll(name, newName));
    t.is(
      Object.values(changes).flat().length,
      `${PIN}${DOOR}`.split(name).length - 1,
      `places of ${name}`,
    );
  }
});

test("a parent that breaks off anywhere is still answered", async (t) => {
  const { server, typed } = await family(t);
  for (let end = DOOR.indexOf("child"); end < DOOR.length; end += 2) {
    const file = typed(`${DOOR.slice(0, end)}¦`);
    for (const method of ["completion", "hover", "definition", "documentSymbol"])
      await file.ask(method);
    file.close();
  }
  t.deepEqual(server.logged, []);
});
