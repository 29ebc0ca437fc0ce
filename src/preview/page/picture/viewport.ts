import { byId } from "../dom.js";

const [LEAST, LARGEST_FIT, MOST] = [0.05, 1.15, 4];
/** Below this, labels are hard to read. A picture that would need less opens at this size, round its current state. */
const READABLE = 0.84;
const [STEP, ARROW_PIXELS, MARGIN, LEAST_DRAG] = [1.25, 80, 24, 4];
const ARROWS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** How far to move a span so that it lies in another, with room to spare. One that is too long shows its start. */
function shiftInto(start: number, end: number, from: number, to: number): number {
  if (start >= from && end <= to) return 0;
  return end - start > to - from - 2 * MARGIN
    ? from + MARGIN - start
    : (from + to - start - end) / 2;
}

/** Pan and zoom, by pointer, wheel, buttons and keys. */
export class Viewport {
  private readonly frame = byId("canvas");
  private readonly content = byId("diagram");
  private x = 0;
  private y = 0;
  private scale = 1;
  /** Once a person has moved the view, a redraw leaves it where it is. */
  private isChosen = false;

  /** `onResize` is called once the view suits the frame's new size. */
  constructor(onResize: () => void) {
    const { frame } = this;
    let pressed: PointerEvent | undefined;
    frame.addEventListener("pointerdown", (event) => (pressed = event));
    // The pointer is captured only once it drags, so that a click still reaches the part under it.
    frame.addEventListener("pointermove", (event) => {
      if (!pressed || event.buttons === 0 || event.pointerId !== pressed.pointerId) return;
      const [x, y] = [event.clientX - pressed.clientX, event.clientY - pressed.clientY];
      if (!frame.hasPointerCapture(event.pointerId) && Math.hypot(x, y) < LEAST_DRAG) return;
      frame.setPointerCapture(event.pointerId);
      pressed = event;
      this.pan(x, y);
    });
    addEventListener("pointerup", () => (pressed = undefined));
    frame.addEventListener("wheel", (event) => this.onWheel(event), { passive: false });
    frame.addEventListener("keydown", (event) => this.onKey(event));
    byId("zoom-in").addEventListener("click", () => this.zoom(STEP));
    byId("zoom-out").addEventListener("click", () => this.zoom(1 / STEP));
    byId("zoom-fit").addEventListener("click", () => this.fit());
    addEventListener("resize", () => {
      if (!this.isChosen) this.open();
      onResize();
    });
  }

  /** Whether a picture of this size can be read without moving it. */
  holds({ width, height }: { readonly width: number; readonly height: number }): boolean {
    return this.scaleFor(width, height) >= READABLE;
  }

  /** For another machine's picture. */
  open(): void {
    this.fit(READABLE);
    this.isChosen = false;
  }

  /** Replaces the picture. The part that `anchor` finds, before and after, stays where it is unless all of it is in view. */
  redraw(replace: () => void, anchor: () => Element | undefined): void {
    const before = anchor()?.getBoundingClientRect();
    replace();
    const [after, { offsetWidth: width, offsetHeight: height }] = [
      anchor()?.getBoundingClientRect(),
      this.content,
    ];
    if (!this.isChosen && (!before || !after || this.holds({ width, height }))) {
      this.open();
      return;
    }
    this.x += (before?.x ?? 0) - (after?.x ?? before?.x ?? 0);
    this.y += (before?.y ?? 0) - (after?.y ?? before?.y ?? 0);
    this.apply();
  }

  /** Brings a part of the picture into view, if it is not. So many pixels at the bottom may be covered. */
  reveal(part: Element, covered = 0): void {
    const [box, frame] = [part.getBoundingClientRect(), this.frame.getBoundingClientRect()];
    const moved = (at: number, shift: number, length: number, room: number): number =>
      shift === 0
        ? at
        : length < room
          ? (room - length) / 2
          : Math.min(0, Math.max(room - length, at + shift));
    const { offsetWidth, offsetHeight } = this.content;
    this.x = moved(
      this.x,
      shiftInto(box.left, box.right, frame.left, frame.right),
      offsetWidth * this.scale,
      frame.width,
    );
    this.y = moved(
      this.y,
      shiftInto(box.top, box.bottom, frame.top, frame.bottom - covered),
      offsetHeight * this.scale,
      frame.height - covered,
    );
    this.apply();
  }

  private scaleFor(width: number, height: number): number {
    return Math.min(LARGEST_FIT, this.frame.clientWidth / width, this.frame.clientHeight / height);
  }

  private fit(least = LEAST): void {
    const [{ clientWidth, clientHeight }, { offsetWidth, offsetHeight }] = [
      this.frame,
      this.content,
    ];
    this.scale = Math.max(least, this.scaleFor(offsetWidth, offsetHeight));
    this.x = (clientWidth - offsetWidth * this.scale) / 2;
    this.y = Math.max(0, (clientHeight - offsetHeight * this.scale) / 2);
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
    this.isChosen = true;
    this.apply();
  }

  private apply(): void {
    this.content.style.transform = `translate(${this.x}px, ${this.y}px) scale(${this.scale})`;
  }
}
