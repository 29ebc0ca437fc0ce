// Runs that come from outside the page or leave it: a production trace in, and a test out.
import type { Run } from "../../../proving/debugging/timeline.js";
import { byId, controlById } from "../dom.js";
import type { ChartSession } from "./chart-session.js";

const LARGEST_LOG = 100 * 2 ** 20;
const HAS_TRACE = /\btrace\d+ \w+ \+/;

/** A trace is ASCII, so this reads one in a log of any usual encoding, UTF-16 included. */
async function textOf(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.slice(-LARGEST_LOG).arrayBuffer());
  return new TextDecoder("latin1").decode(bytes.filter((byte) => byte !== 0));
}

async function showTest({ playable, timeline }: ChartSession): Promise<void> {
  const [text, note] = [controlById("test-text", HTMLTextAreaElement), byId("test-note")];
  [text.value, note.textContent] = [
    playable.testOf(timeline.run),
    "Copy this test into the source.",
  ];
  controlById("test-dialog", HTMLDialogElement).showModal();
  text.select();
  try {
    await navigator.clipboard.writeText(text.value);
    note.textContent = "This test is on the clipboard. Paste it into the source.";
  } catch {
    // The browser forbids it, and the person copies the selected text.
  }
}

/** `chosen` gives the chart that is shown, if one is. */
export function listenForExchanges(
  chosen: () => ChartSession | undefined,
  open: (run: Run) => void,
): void {
  const dialog = controlById("trace-dialog", HTMLDialogElement);
  const [text, picker] = [
    controlById("trace-text", HTMLTextAreaElement),
    controlById("trace-file", HTMLInputElement),
  ];
  const ask = (refusal: string): void => {
    byId("trace-refusal").textContent = refusal;
    if (!dialog.open) dialog.showModal();
  };
  const play = (log: string, title = "pasted trace"): void => {
    const trace = chosen()?.playable.traceIn(log) ?? {
      problem: "Only a chart has traces. Choose the one that wrote it.",
    };
    if (typeof trace !== "string") {
      ask(trace.problem);
      return;
    }
    dialog.close();
    [text.value, picker.value] = ["", ""];
    open({ title, moves: [], trace });
  };
  const playFile = (file: File): void =>
    void textOf(file).then(
      (log) => play(log, `trace in ${file.name}`),
      () => ask(`${file.name} cannot be read.`),
    );

  byId("copy-test").onclick = (): void => {
    const session = chosen();
    if (session) void showTest(session);
  };
  byId("open-trace").onclick = (): void => ask("");
  byId("trace-cancel").onclick = (): void => dialog.close();
  byId("trace-form").onsubmit = (submission): void => {
    submission.preventDefault();
    play(text.value);
  };
  picker.onchange = (): void => [...(picker.files ?? [])].forEach(playFile);
  document.addEventListener("paste", (event) => {
    const log = event.clipboardData?.getData("text") ?? "";
    if (dialog.open || !HAS_TRACE.test(log)) return;
    event.preventDefault();
    play(log);
  });
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    const [[file], log] = [
      event.dataTransfer?.files ?? [],
      event.dataTransfer?.getData("text") ?? "",
    ];
    if (!file && !HAS_TRACE.test(log)) return;
    event.preventDefault();
    if (file) playFile(file);
    else play(log);
  });
}
