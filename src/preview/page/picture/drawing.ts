// The picture of the chosen machine: when it is drawn, how much of it shows, and where the view is.
import type { Chart } from "../../../chart/model/chart.js";
import { MARGIN } from "../../../chart/picture/print.js";
import { type Box, foldedAtFirst } from "../../../chart/picture/scene.js";
import type { Machine } from "../../../classic/model/machine.js";
import { refusalToDraw } from "../../../compiler/for-drawing.js";
import { messageOf } from "../../../diagnostics/failure.js";
import type { Place } from "../../../proving/results.js";
import { ChartSession } from "../debugger/chart-session.js";
import type { AnySession } from "../debugger/sessions.js";
import { byId, controlById } from "../dom.js";
import { ChartPicture } from "./chart-picture.js";
import { ClassicPicture } from "./classic-picture.js";
import { Picker } from "./picker.js";
import { Viewport } from "./viewport.js";

interface Choices {
  readonly toggled: Set<string>;
  isBrief: boolean;
}

const LEGEND_WIDTH = 300;
const MARKS = ["changed", "untested"] as const;
type Marks = Readonly<Record<(typeof MARKS)[number], readonly Place[]>>;

export class Drawing {
  private readonly holder = byId("diagram");
  private readonly fullLabels = controlById("full-labels", HTMLInputElement);
  private readonly viewport = new Viewport(() => this.followActive());
  private readonly picker = new Picker(this.viewport, (box) => this.toggle(box));
  private readonly choices = new WeakMap<AnySession, Choices>();
  private marks: Marks = { changed: [], untested: [] };
  private session: AnySession | undefined;
  private drawn:
    | { session: AnySession; machine: Machine | Chart; picture: ChartPicture | ClassicPicture }
    | undefined;
  /** One picture is drawn at a time. Of the saves that come meanwhile, only the last is drawn. */
  private queue = Promise.resolve();
  private latest = 0;
  private wanted: Machine | Chart | undefined;

  constructor() {
    this.fullLabels.onchange = (): void =>
      this.change((choices) => (choices.isBrief = !this.fullLabels.checked));
    for (const name of MARKS) byId(`mark-${name}`).onchange = (): void => this.mark(this.marks);
    const [button, legend] = [byId("show-legend"), byId("legend")];
    button.onclick = (): void => {
      legend.hidden = !legend.hidden;
      button.ariaExpanded = String(!legend.hidden);
    };
  }

  /** It resolves once the picture is there. `absence` is what to say where there is no machine. */
  show(session: AnySession | undefined, isOutdated: boolean, absence: string): Promise<void> {
    this.holder.classList.toggle("outdated", isOutdated);
    byId("picture-options").hidden = !(session instanceof ChartSession);
    const refusal = session ? refusalToDraw(session.machine) : absence;
    if (refusal !== undefined || session !== this.session) this.clear(refusal ?? "Drawing…");
    this.session = refusal === undefined ? session : undefined;
    if (this.session?.machine !== this.wanted) this.request();
    return this.queue;
  }

  /** After a step. */
  light(): void {
    this.applyLights();
    this.followActive();
  }

  mark(marks: Marks): void {
    const { picture, machine } = this.drawn ?? {};
    this.marks = marks;
    if (!(picture instanceof ChartPicture) || machine !== this.session?.machine) return;
    for (const name of MARKS)
      picture.mark(name, controlById(`mark-${name}`, HTMLInputElement).checked ? marks[name] : []);
  }

  private applyLights(): void {
    const { session, picture, machine } = this.drawn ?? {};
    if (!session || machine !== session.machine) return;
    if (session instanceof ChartSession) (picture as ChartPicture).light(session);
    else (picture as ClassicPicture).light(session);
  }

  /** To the state that the last step led to, where several regions are active. */
  private followActive(): void {
    const { picture } = this.drawn ?? {};
    const parts = picture instanceof ChartPicture ? picture.parts : [];
    const targets = parts.flatMap(({ element, transitions }) =>
      element.classList.contains("taken") ? transitions.flatMap((each) => each.targets) : [],
    );
    const entered = parts.find(
      ({ element, box }) => element.classList.contains("current") && targets.includes(box.state),
    );
    const part = entered?.element ?? this.holder.querySelector(".current");
    if (part) this.viewport.reveal(part, byId("source").offsetHeight);
  }

  private toggle({ id }: Box): void {
    this.change(({ toggled }) => toggled.delete(id) || toggled.add(id), id);
  }

  private change(edit: (choices: Choices) => unknown, anchor?: string): void {
    const choices = this.session && this.choices.get(this.session);
    if (!choices) return;
    edit(choices);
    this.request(anchor);
  }

  private clear(text: string): void {
    [this.drawn, this.wanted] = [undefined, undefined];
    this.latest++;
    this.holder.replaceChildren();
    this.picker.follow(undefined, false);
    byId("placeholder").textContent = text;
  }

  /** `anchor` is the id of the box that should stay in its place. */
  private request(anchor?: string): void {
    const [{ session }, number] = [this, ++this.latest];
    this.wanted = session?.machine;
    this.queue = this.queue.then(async () => {
      if (!session || number !== this.latest) return;
      try {
        const picture = await (session instanceof ChartSession
          ? this.pictureOf(session)
          : ClassicPicture.of(session.machine));
        if (number === this.latest) this.put(session, picture, anchor);
      } catch (thrown) {
        if (number === this.latest)
          this.clear(`This machine cannot be drawn: ${messageOf(thrown)}`);
      }
    });
  }

  /** At first, the labels are cut down if the picture cannot be read whole with them. */
  private async pictureOf(session: ChartSession): Promise<ChartPicture> {
    const [known, { machine }] = [this.choices.get(session), session];
    const choices = known ?? { toggled: foldedAtFirst(machine), isBrief: false };
    const picture = await ChartPicture.of(machine, { ...choices, hasHandles: true });
    if (known) return picture;
    const { width, height } = picture.layout;
    choices.isBrief = !this.viewport.holds({
      width: width + 2 * MARGIN,
      height: height + 2 * MARGIN,
    });
    this.choices.set(session, choices);
    return choices.isBrief ? this.pictureOf(session) : picture;
  }

  private put(
    session: AnySession,
    picture: ChartPicture | ClassicPicture,
    anchor: string | undefined,
  ): void {
    const isNew = !this.drawn;
    const replace = (): void => {
      this.drawn = { session, machine: session.machine, picture };
      this.holder.replaceChildren(picture.svg);
      this.applyLights();
    };
    const findAnchor = (): Element | undefined => {
      const shown = this.drawn?.picture;
      const own =
        shown instanceof ChartPicture
          ? shown.parts.find(({ box }) => box.id === anchor)
          : undefined;
      return (
        own?.element.querySelector(".handle") ?? this.holder.querySelector(".current") ?? undefined
      );
    };
    byId("placeholder").textContent = "";
    this.viewport.redraw(replace, findAnchor);
    if (isNew) this.viewport.open();
    if (isNew) this.followActive();
    this.picker.follow(picture instanceof ChartPicture ? picture : undefined, !isNew);
    this.mark(this.marks);
    this.fullLabels.checked = this.choices.get(session)?.isBrief === false;
    byId("signs").replaceChildren(
      ...(picture instanceof ChartPicture ? [picture.legend(LEGEND_WIDTH)] : []),
    );
  }
}
