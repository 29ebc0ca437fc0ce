// The forms with which a person carries a run on: events, tasks, time, and the answers of the host.
import type { Move } from "../../../proving/results.js";
import { memoize } from "../../../support/memoize.js";
import { byId, element, refill } from "../dom.js";
import { type Action, BOOL_OPTIONS, type Controls, type Field, type Session } from "./controls.js";

/** What was typed into each field, by its id. */
const typedIn = memoize<Session, Map<string, string>>(() => new Map());

const QUESTION = "question";
const idOf = (owner: string, { name }: Field): string => `${owner}:${name}`;

function controlFor(
  id: string,
  { options }: Field,
  text: string,
  set: (text: string) => void,
): HTMLElement {
  if (options === BOOL_OPTIONS && options.includes(text)) {
    const box = element("input", { id, type: "checkbox", checked: text === "true" });
    return Object.assign(box, { onchange: () => set(String(box.checked)) });
  }
  const control = options
    ? element(
        "select",
        { id },
        ...[...new Set([...options, text])].map((each) =>
          element("option", { selected: each === text }, each),
        ),
      )
    : element("input", { id, value: text, autocomplete: "off", spellcheck: false });
  return Object.assign(control, { oninput: () => set(control.value) });
}

export class ControlPanel {
  private readonly typed: Map<string, string>;

  constructor(
    private readonly session: Session,
    private readonly controls: Controls,
    private readonly onStep: () => void,
  ) {
    this.typed = typedIn(session);
  }

  /** At another step, the queries show what they answered there. */
  static forgetAnswers(session: Session): void {
    for (const id of typedIn(session).keys())
      if (id.startsWith(`${QUESTION}:`)) typedIn(session).delete(id);
  }

  show(): void {
    const { actions, questions } = this.controls;
    const none = element("p", { className: "quiet" }, "Nothing leads on from here.");
    byId("refusal").textContent = "";
    // Were the keyboard to land on another event, a second Enter would send that.
    refill(
      byId("events"),
      actions.length > 0 ? actions.map((each) => this.form(each)) : [none],
      byId("state"),
    );
    const groups = questions.flatMap(([title, fields]) =>
      fields.length > 0
        ? [element("h2", {}, title), ...fields.map((field) => this.label(QUESTION, field))]
        : [],
    );
    refill(byId("guards"), groups, byId("state"));
  }

  /** Undefined, with a word to the person, if one is not of its type. */
  answers(): Move["answers"] | undefined {
    const fields = this.controls.questions.flatMap(([, own]) => own);
    const texts = this.read(QUESTION, fields);
    return (
      texts &&
      Object.fromEntries(fields.map(({ name }, index) => [name, texts.slice(index, index + 1)]))
    );
  }

  private textOf(owner: string, field: Field): string {
    const [{ frame, run }, { name }] = [this.session.timeline, field];
    const typed = this.typed.get(idOf(owner, field));
    if (typed !== undefined || owner !== QUESTION) return typed ?? field.blank;
    const standing =
      frame && Object.hasOwn(frame.answers, name)
        ? frame.answers[name]
        : run.moves.find(({ answers }) => Object.hasOwn(answers, name))?.answers[name]?.[0];
    return standing === undefined ? field.blank : (field.show?.(standing) ?? standing);
  }

  private read(owner: string, fields: readonly Field[]): string[] | undefined {
    const texts: string[] = [];
    for (const field of fields) {
      const text = field.read(this.textOf(owner, field));
      if (typeof text !== "string") {
        this.refuse(text.problem, byId(idOf(owner, field)));
        return undefined;
      }
      texts.push(text);
    }
    return texts;
  }

  private refuse(problem: string, control?: HTMLElement): void {
    byId("refusal").textContent = problem;
    control?.setAttribute("aria-invalid", "true");
    control?.focus();
  }

  private label(owner: string, field: Field): HTMLElement {
    const id = idOf(owner, field);
    const control = controlFor(id, field, this.textOf(owner, field), (text) => {
      this.typed.set(id, text);
      control.removeAttribute("aria-invalid");
    });
    return element("label", {}, field.name, control);
  }

  private form(action: Action): HTMLElement {
    const { id, title, note, fields } = action;
    const onsubmit = (submission: SubmitEvent): void => {
      submission.preventDefault();
      const values = this.read(id, fields);
      const answers = values && this.answers();
      if (!answers) return;
      const refusal = this.session.timeline.send({ ...action.moveWith(values), answers });
      if (refusal === undefined) this.onStep();
      else this.refuse(refusal);
    };
    const button = element(
      "button",
      { id },
      title,
      ...(note === undefined ? [] : [" ", element("small", {}, note)]),
    );
    return element("form", { onsubmit }, ...fields.map((field) => this.label(id, field)), button);
  }
}
