import { scratch } from "../test/support/scratch.js";
import { againstBareNode, timeOf, whipCommand } from "./measure.js";

/** Each state takes 20 lines, with a task, a guard, an assign and code that cannot be translated. */
function machineOf(states) {
  const state = (at) => `    step${at}: {
      entry: ({ context }) => track("step${at}", context.tries),
      invoke: {
        src: "load",
        input: ({ context }) => ({ name: context.name }),
        onDone: {
          target: "step${(at + 1) % states}",
          actions: assign({ name: ({ event }) => event.output.name }),
        },
        onError: "step0",
      },
      on: {
        retry: {
          guard: ({ context, event }) => context.tries < ${at} && event.isForced,
          actions: assign({ tries: ({ context }) => context.tries + 1 }),
        },
        back: "step${Math.max(at - 1, 0)}",
      },
      after: { 5000: "step0" },
    },`;
  return `import { assign, fromPromise, setup } from "xstate";
export const machine = setup({
  types: {} as { context: { tries: number; name: string }; events: { type: "retry"; isForced: boolean } | { type: "back" } },
  actors: { load: fromPromise<{ name: string }>(({ input }) => load(input)) },
}).createMachine({
  context: { tries: 0, name: "" },
  initial: "step0",
  states: {
${Array.from({ length: states }, (_, at) => state(at)).join("\n")}
  },
});`;
}

export function* importing(t) {
  const folder = scratch(t, { "usual.ts": machineOf(25), "large.ts": machineOf(250) });
  for (const [file, lines] of [
    ["usual.ts", "500"],
    ["large.ts", "5,000"],
  ])
    yield {
      ...{ name: `importing ${lines} lines of XState`, most: 30 },
      ...againstBareNode(() => timeOf(folder, whipCommand("import", file)), 11),
    };
}
