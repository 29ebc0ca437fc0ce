// Picking a part of a chart's picture, by pointer or by key, and showing its source.
import type { Box } from "../../../chart/picture/scene.js";
import type { Span } from "../../../diagnostics/diagnostic.js";
import { lineOf } from "../../../diagnostics/problem.js";
import { byId, element } from "../dom.js";
import type { ChartPicture, DrawnPart } from "./chart-picture.js";
import type { Viewport } from "./viewport.js";

const LINES_AROUND = 100;

/** It outlasts a save, which a span does not. */
function nameOf({ box, transitions: [first], element: { classList } }: DrawnPart): string {
  return `${classList.item(0) ?? ""} ${box.id} ${first?.source.name ?? ""} ${first?.source.transitions.indexOf(first) ?? ""}`;
}

function showSource(span: Span): void {
  const [first, last] = [lineOf(span), lineOf({ ...span, start: span.end })];
  const skipped = Math.max(first - LINES_AROUND, 0);
  const rows = span.source.text
    .split(/\r?\n/)
    .slice(skipped, last + LINES_AROUND)
    .map((text, index) => {
      const line = skipped + index + 1;
      return element(
        line >= first && line <= last ? "mark" : "span",
        {},
        element("i", {}, String(line)),
        text,
      );
    });
  const holder = byId("source-text");
  byId("source-place").textContent = `${span.source.path}:${first}`;
  holder.replaceChildren(...rows);
  holder.scrollTop = rows[Math.max(first - skipped - 2, 0)]?.offsetTop ?? 0;
}

export class Picker {
  private picture: ChartPicture | undefined;
  private picked: DrawnPart | undefined;
  private readonly panel = byId("source");

  constructor(
    private readonly viewport: Viewport,
    private readonly toggle: (box: Box) => void,
  ) {
    const canvas = byId("canvas");
    byId("diagram").addEventListener("click", ({ target }) => {
      const part = this.picture?.partAt(target);
      if (part && target instanceof Element && target.closest(".handle")) toggle(part.box);
      else this.pick(part);
    });
    canvas.addEventListener("keydown", (event) => this.onKey(event));
    byId("source-fold").onclick = (): void => this.togglePicked();
    byId("source-close").onclick = (): void => {
      this.pick(undefined);
      canvas.focus();
    };
  }

  /** With `keepsPick`, the same part stays picked if the picture still has it. */
  follow(picture: ChartPicture | undefined, keepsPick: boolean): void {
    const name = keepsPick && this.picked && nameOf(this.picked);
    this.picture = picture;
    this.show(picture?.parts.find((part) => nameOf(part) === name));
  }

  private onKey({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): void {
    if (ctrlKey || metaKey || altKey) return;
    if (key === "Enter") this.togglePicked();
    if (key === "Escape") this.pick(undefined);
    if (!/^[np]$/i.test(key)) return;
    const parts = (this.picture?.parts ?? [])
      .filter((part) => !part.element.classList.contains("edge"))
      .sort((a, b) => a.box.owners.length - b.box.owners.length || a.span.start - b.span.start);
    const at = parts.findIndex((part) => part === this.picked);
    this.pick(parts.at(/n/i.test(key) ? (at + 1) % parts.length : Math.max(at, 0) - 1));
  }

  private togglePicked(): void {
    if (this.picked?.box.handle && this.picked.transitions.length === 0)
      this.toggle(this.picked.box);
  }

  private pick(part: DrawnPart | undefined): void {
    this.show(part);
    if (part)
      this.viewport.reveal(
        part.element.querySelector(".name") ?? part.element,
        this.panel.offsetHeight,
      );
  }

  private show(part: DrawnPart | undefined): void {
    this.picked?.element.classList.remove("picked");
    [this.picked, this.panel.hidden] = [part, !part];
    if (!part) return;
    part.element.classList.add("picked");
    showSource(part.span);
    const [{ handle, state }, button] = [part.box, byId("source-fold")];
    button.hidden = !handle || part.transitions.length > 0;
    button.textContent =
      handle === "unfolded" ? "Fold" : state.children.length > 0 ? "Unfold" : "Open the child";
  }
}
