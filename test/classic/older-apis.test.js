// Hosts as users of state-machine-generator wrote them.
import { join } from "node:path";
import test from "ava";
import { execute, generate, java, python, typescript } from "../support/languages.js";
import { ended, must, whip } from "../support/run.js";
import { ROOT, read, scratch } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";
import { TOOLS } from "../support/tools.js";

const job = (properties = "") =>
  `name: Job\nstates: [IDLE, BUSY]\ntransitions:\n  IDLE: { run: BUSY }\n  BUSY: { stop: IDLE }\n${properties && `properties:\n${properties}`}`;

async function printedBy(t, language, host, source = job()) {
  const folder = scratch(t, { [language.main]: host });
  await generate(language, folder, { "job.yml": source });
  return (await execute(folder, await language.build(folder))).trimEnd().split("\n");
}

const TYPESCRIPT_HOST = `
  import { JobState, JobStateMachine } from "./JobStateMachine.js";
  import type { CallbackRegistration, DataCallback, DataEvent, RoutingType, TransitionCallback } from "./JobStateMachine.js";
  const machine = new JobStateMachine(null);
  const onEnter: TransitionCallback = (event) => console.log("entered", event.targetState);
  const onText: DataCallback<string> = (event: DataEvent<string>) => console.log(event.type, event.data.length);
  const route: RoutingType = "text";
  const registration: CallbackRegistration = machine.afterEnter(JobState.IDLE, onEnter);
  machine.onData(JobState.IDLE, route, onText);
  machine.sendData(route, "abc");
  registration.detach();`;

test("TypeScript: the older types, a data event's type, and null for the initial state", async (t) => {
  t.deepEqual(await printedBy(t, typescript, TYPESCRIPT_HOST), ["entered IDLE", "text 3"]);
});

test("TypeScript: properties are typed public fields with their defaults", async (t) => {
  const properties = `
  uses: { type: number, default: 3 }
  title: { type: string, default: 'it''s "on" \${x}' }
  quoted: { type: string, default: "'plain'" }
  job: "string | null"
  owner: { type: "string | null", default: null }
  mode: { type: '"fast" | "slow"', default: fast }
  done: { type: boolean, default: false }
  tags: { type: "string[]", default: "[]" }
  hook: "(count: number) => void"
  degrees: { type: Long, default: 10L }
  trays: { type: "Map<String, List<Integer>>", default: new HashMap<>() }
  last: { type: JobState, default: JobState.BUSY }
  helper: com.example.Helper
  cut: List<String
  class: { type: int, default: 0 }`;
  const host = `
    import { JobStateMachine } from "./JobStateMachine.js";
    const machine = new JobStateMachine();
    machine.uses += 1;
    machine.job = null;
    machine.hook = (count) => console.log(count.toFixed(1));
    machine.hook(machine.uses);
    machine.trays.set("top", [1]);
    // @ts-expect-error
    machine.helper = () => { machine.uses = "many"; };
    const { title, quoted, owner, mode, done, tags, degrees, last } = machine;
    console.log(JSON.stringify([title, quoted, owner, mode, done, tags, degrees, last, machine.class, new JobStateMachine().trays.size]));`;
  t.deepEqual(await printedBy(t, typescript, host, job(properties)), [
    "4.0",
    JSON.stringify(['it\'s "on" ${x}', "plain", null, "fast", false, [], 10, "BUSY", 0, 0]),
  ]);
});

test("TypeScript: a property that cannot be a field, or keep its default, is a warning", async (t) => {
  const source = job("  run: int\n  most: { type: int, default: Integer.MAX_VALUE }");
  const folder = scratch(t, { "job.yml": source });
  ended(
    t,
    await whip(folder, "--format=ts", "job.yml"),
    0,
    /job\.yml:7:3 warning name-clash/,
    /job\.yml:8:3 warning no-effect/,
  );
  await typescript.build(folder);
});

test("only Java checks a property's type", async (t) => {
  const folder = scratch(t, {
    "job.yml": job('  job: "string | null"\n  ok: "Map<String, ? extends Number[]>[]"'),
  });
  for (const format of ["swift", "kotlin", "ts", "python", "dot", "asciidoctor"])
    ended(t, await whip(folder, `--format=${format}`, "job.yml"), 0);
  const refusal = await whip(folder, "--format=java", "job.yml");
  ended(t, refusal, 2, /job\.yml:7:8 error invalid-type: string \| null is not a Java type/);
  t.notRegex(refusal.all, /Number/);
});

test("TypeScript 4.3, the stated minimum, compiles the output", async (t) => {
  t.regex(read(ROOT, "docs/classic/typescript.md"), /TypeScript 4\.3/);
  const folder = scratch(t, { "main.ts": TYPESCRIPT_HOST });
  await generate(typescript, folder, {
    "job.yml": job("  uses: { type: number, default: 3 }"),
    "revision.sm": read(ROOT, "test/fixtures/machines/revision.sm")
      .replace("Host.log", "log")
      .replace("text == name()", "text < name()"),
  });
  const tsc = [
    join(TOOLS, "typescript43/bin/tsc"),
    "--strict",
    "--target",
    "es5",
    "main.ts",
    "Revision.ts",
  ];
  await must(folder, process.execPath, tsc);
  t.is(await must(folder, process.execPath, ["main.js"]), "entered IDLE\ntext 3\n");
});

testWith(...python.needs)("Python: the older keywords and type names", async (t) => {
  const host = `from JobStateMachine import ChangeStateEventListener, EventListenerRegistration, JobState, JobStateMachine
machine = JobStateMachine()
listener: ChangeStateEventListener = lambda event: print("entered", event.target_state.value)
registration: EventListenerRegistration = machine.after_enter(JobState.BUSY, listener)
machine.on_data(None, lambda data: print(data, machine.state.value))
machine.changeState(targetState=JobState.BUSY)
registration.detach()
print(machine.transition(link_name="stop").value)
machine.send_state_data(new_state=JobState.BUSY, data="sent")
machine.forward_data(new_state=JobState.IDLE, data="forwarded")
`;
  t.deepEqual(await printedBy(t, python, host), [
    "entered BUSY",
    "IDLE",
    "sent BUSY",
    "forwarded IDLE",
  ]);
});

testWith(...java.needs)("Java: a data listener for a wider type than its class", async (t) => {
  const host = `import java.util.function.Consumer;
    public class Main {
      public static void main(String[] args) {
        JobStateMachine machine = new JobStateMachine();
        Consumer<JobDataEvent<Number>> listener = event -> System.out.println(event.getData());
        JobDataListenerRegistration<Number> registration = machine.onData(JobState.IDLE, Integer.class, listener);
        machine.sendData(1.5);
        machine.sendData(7);
        registration.detach();
      }
    }`;
  t.deepEqual(await printedBy(t, java, host), ["7"]);
});
