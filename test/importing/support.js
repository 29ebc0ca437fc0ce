import { toProblem } from "../../build/diagnostics/problem.js";
import { importFile } from "../../build/importing/import.js";
import { Recording } from "../../build/proving/testing/recording.js";
import { chartOf } from "../proving/support.js";

/** The chart's text, or else each refusal as `line: message`. */
export async function imported(path, content, options) {
  try {
    const { text, files, warnings } = await importFile(path, content, options);
    return { text, files, warnings };
  } catch (thrown) {
    if (!thrown.diagnostics) throw thrown;
    return {
      refusals: thrown.diagnostics.map(toProblem).map(({ line, message }) => `${line}: ${message}`),
    };
  }
}

/** Starts the printed chart. `send` leaves out an event that it lacks, as nothing could take that. */
export async function started(text, answer = () => false, files = undefined) {
  const chart = await chartOf(text, files);
  const recording = new Recording(chart, answer);
  recording.play();
  const { sandbox, played } = recording;
  return {
    recording,
    send(name, args = []) {
      const event = chart.events.find((each) => each.name === name);
      return event && recording.play({ kind: "event", event, args });
    },
    states: () =>
      sandbox.status.active.filter(({ children }) => children.length === 0).map(({ name }) => name),
    variables: () =>
      Object.fromEntries([...sandbox.status.variables].map(([{ name }, value]) => [name, value])),
    calls: () =>
      played.flatMap(({ seen }) => seen.filter((each) => each.member?.kind === "action")),
  };
}
