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
