// The debugger's pane: the runs, the steps of one, and the state and the variables at one step.
import type { Frame } from "../../../proving/debugging/timeline.js";
import { byId, controlById, element } from "../dom.js";
import { ControlPanel } from "./control-panel.js";
import type { Controls, Session } from "./controls.js";

/** On each side of the one that is shown. The slider reaches the rest. */
const STEPS_LISTED = 40;
const MOST_LINES = 200;

function changesIn({ values, earlierValues }: Controls): string[] {
  return Object.keys(values).filter(
    (name) => earlierValues && earlierValues[name] !== values[name],
  );
}

function detailsOf({ lines }: Frame, controls: Controls): HTMLElement {
  const { values, earlierValues = {} } = controls;
  const changes = changesIn(controls).map((name) => {
    const earlier = Object.hasOwn(earlierValues, name)
      ? [element("del", {}, earlierValues[name] ?? ""), " "]
      : [];
    return element("li", { className: "change" }, `${name} = `, ...earlier, values[name] ?? "");
  });
  return element(
    "ul",
    {},
    ...lines.slice(0, MOST_LINES).map(({ kind, text }) => element("li", { className: kind }, text)),
    ...(lines.length > MOST_LINES
      ? [element("li", {}, `and ${lines.length - MOST_LINES} more`)]
      : []),
    ...changes,
  );
}

export class Debugger {
  private session: Session | undefined;
  private panel: ControlPanel | undefined;
  private readonly runs = controlById("runs", HTMLSelectElement);
  private readonly slider = controlById("position", HTMLInputElement);

  /** `onStep` is called whenever the person comes to another step. */
  constructor(private readonly onStep: () => void) {
    const { runs, slider } = this;
    runs.onchange = (): void => this.act(({ timeline }) => timeline.choose(runs.selectedIndex));
    slider.oninput = (): void => this.act(({ timeline }) => timeline.jump(slider.valueAsNumber));
    for (const [id, distance] of [
      ["step-back", -1],
      ["step-on", 1],
    ] as const)
      byId(id).onclick = (): void =>
        this.act(({ timeline }) => timeline.jump(timeline.position + distance));
    byId("new-run").onclick = (): void => {
      const answers = this.panel?.answers();
      if (answers) this.act(({ timeline }) => timeline.begin(answers));
    };
  }

  /** Does something to the timeline, and shows the result. */
  act(change: (session: Session) => void): void {
    if (!this.session) return;
    change(this.session);
    ControlPanel.forgetAnswers(this.session);
    this.show(this.session);
    this.onStep();
  }

  show(session: Session | undefined): void {
    this.session = session;
    document.querySelector("aside")?.classList.toggle("empty", !session);
    if (!session) {
      byId("state").replaceChildren("There is no machine to run.");
      return;
    }
    const controls = session.controls();
    this.showTransport(session);
    this.showState(session, controls);
    this.panel = new ControlPanel(session, controls, () => this.act(() => undefined));
    this.panel.show();
    this.showVariables(controls);
    this.showSteps(session, controls);
  }

  private showTransport({ timeline: { runs, index, frames, position, frame } }: Session): void {
    const titles = runs.map(({ title }) => title);
    if (titles.join("\n") !== [...this.runs.options].map(({ value }) => value).join("\n"))
      this.runs.replaceChildren(
        ...titles.map((title) => element("option", { value: title }, title)),
      );
    this.runs.selectedIndex = index;
    const last = Math.max(frames.length - 1, 0);
    Object.assign(this.slider, {
      max: last,
      value: position,
      ariaValueText: `${position} of ${last}: ${frame?.title ?? ""}`,
    });
    // A disabled button would drop the keyboard's place.
    byId("step-back").ariaDisabled = String(position <= 0);
    byId("step-on").ariaDisabled = String(position >= last);
  }

  private showState({ timeline: { frame, faults, misfit } }: Session, { remark }: Controls): void {
    byId("state").replaceChildren(
      element("strong", {}, frame?.states.join(", ") ?? ""),
      element("small", {}, remark),
      ...faults.map((fault) => element("p", { className: "fault" }, fault)),
      ...(misfit === undefined
        ? []
        : [
            element(
              "p",
              { className: "warning" },
              `${misfit} The rest of the run is kept until it fits again.`,
            ),
          ]),
    );
  }

  private showVariables(controls: Controls): void {
    const changed = new Set(changesIn(controls));
    const rows = Object.entries(controls.values).map(([name, value]) =>
      element(
        "p",
        { className: changed.has(name) ? "variable change" : "variable" },
        `${name} = ${value}`,
      ),
    );
    byId("variables").replaceChildren(
      ...(rows.length > 0 ? [element("h2", {}, "Variables"), ...rows] : []),
    );
  }

  private showSteps({ timeline }: Session, controls: Controls): void {
    const [{ frames, position, faultPosition, misfit, run }, list] = [timeline, byId("trace")];
    const first = Math.max(position - STEPS_LISTED, 0);
    const rows = frames.slice(first, position + STEPS_LISTED).map((frame, offset) => {
      const at = first + offset;
      const className = at === faultPosition || frame.faults.size > 0 ? "faulty" : "";
      const onclick = (): void => this.act(() => timeline.jump(at));
      return element(
        "li",
        { className, onclick, ariaCurrent: at === position ? "step" : null },
        element(
          "p",
          {},
          element("i", {}, String(at)),
          element("b", {}, frame.title),
          element("span", {}, frame.states.join(", ")),
        ),
        ...(at === position ? [detailsOf(frame, controls)] : []),
      );
    });
    const waiting =
      misfit === undefined ? [] : run.moves.slice(frames.at(-1)?.moves).slice(0, STEPS_LISTED);
    list.replaceChildren(
      ...rows,
      ...waiting.map(({ input = "start" }) =>
        element("li", { className: "waiting" }, input.replace(/^send /, "")),
      ),
    );
    const current = rows[position - first];
    if (!current) return;
    const lowest = current.offsetTop + current.offsetHeight - list.clientHeight;
    list.scrollTop = Math.min(Math.max(list.scrollTop, lowest), current.offsetTop);
  }
}
