import { byId } from "./dom.js";

const [LEAST, MOST] = [0.05, 4];
/** Below this, labels cannot be read. A large flow opens at this size, around its current state. */
const READABLE = 0.75;
const [STEP, ARROW_PIXELS, MARGIN] = [1.25, 80, 24];
const ARROWS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** Pan and zoom, by pointer, wheel, buttons and keys. */
export class Viewport {
  private readonly frame = byId("canvas");
  private readonly content = byId("diagram");
  private x = 0;
  private y = 0;
  private scale = 1;
  /** Once a person has moved the view, a redraw leaves it where it is. */
  private chosen = false;

  constructor() {
    const { frame } = this;
    frame.addEventListener("pointerdown", ({ pointerId }) => frame.setPointerCapture(pointerId));
    frame.addEventListener("pointermove", ({ pointerId, movementX, movementY }) => {
      if (frame.hasPointerCapture(pointerId)) this.pan(movementX, movementY);
    });
    frame.addEventListener("wheel", (event) => this.onWheel(event), { passive: false });
    frame.addEventListener("keydown", (event) => this.onKey(event));
    byId("zoom-in").addEventListener("click", () => this.zoom(STEP));
    byId("zoom-out").addEventListener("click", () => this.zoom(1 / STEP));
    byId("zoom-fit").addEventListener("click", () => this.fit());
  }

  /** After a drawing, of another machine if `isNew`. Says whether it moved the view. */
  arrange(isNew: boolean): boolean {
    if (!isNew && this.chosen) return false;
    this.fit(READABLE);
    this.chosen = false;
    return true;
  }

  /** Brings a part of the diagram into view, if it is not. */
  reveal(part: Element): void {
    const [box, frame] = [part.getBoundingClientRect(), this.frame.getBoundingClientRect()];
    if (box.left < frame.left || box.right > frame.right)
      this.x += (frame.left + frame.right - box.left - box.right) / 2;
    if (box.top < frame.top || box.bottom > frame.bottom - MARGIN * 3) {
      const centred = this.y + (frame.top + frame.bottom - box.top - box.bottom) / 2;
      const height = this.content.offsetHeight * this.scale;
      this.y =
        height > frame.height
          ? Math.min(MARGIN, Math.max(frame.height - height - MARGIN, centred))
          : (frame.height - height) / 2;
    }
    this.apply();
  }

  private fit(least = LEAST): void {
    const [{ clientWidth, clientHeight }, { offsetWidth, offsetHeight }] = [
      this.frame,
      this.content,
    ];
    this.scale = Math.max(
      least,
      Math.min(1.15, (clientWidth - MARGIN) / offsetWidth, (clientHeight - MARGIN) / offsetHeight),
    );
    this.x = (clientWidth - offsetWidth * this.scale) / 2;
    this.y = Math.max(MARGIN / 2, (clientHeight - offsetHeight * this.scale) / 2);
    this.pan(0, 0);
  }

  private onWheel(event: WheelEvent): void {
    event.preventDefault();
    const { left, top } = this.frame.getBoundingClientRect();
    // A pinch arrives as a wheel with Ctrl, in small steps.
    this.zoom(
      Math.exp(-event.deltaY * (event.ctrlKey ? 0.01 : 0.002)),
      event.clientX - left,
      event.clientY - top,
    );
  }

  private onKey(event: KeyboardEvent): void {
    const arrow = ARROWS[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (arrow) this.pan(arrow[0] * ARROW_PIXELS, arrow[1] * ARROW_PIXELS);
    else if (event.key === "+" || event.key === "=") this.zoom(STEP);
    else if (event.key === "-") this.zoom(1 / STEP);
    else if (event.key === "0") this.fit();
    else return;
    event.preventDefault();
  }

  private zoom(
    factor: number,
    x = this.frame.clientWidth / 2,
    y = this.frame.clientHeight / 2,
  ): void {
    const ratio = Math.min(MOST, Math.max(LEAST, this.scale * factor)) / this.scale;
    this.scale *= ratio;
    this.pan((x - this.x) * (1 - ratio), (y - this.y) * (1 - ratio));
  }

  private pan(x: number, y: number): void {
    this.x += x;
    this.y += y;
    this.chosen = true;
    this.apply();
  }

  private apply(): void {
    this.content.style.transform = `translate(${this.x}px, ${this.y}px) scale(${this.scale})`;
  }
}
