export function byId(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found;
}

/** Strings become text nodes, so that nothing from a source is ever read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** For an element of index.html that has more than any element has. */
export function controlById<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = byId(id);
  if (found instanceof kind) return found;
  throw new Error(`#${id} is of another kind.`);
}

/** Replaces the children. The keyboard stays on the control of the same `id`, or else goes to `fallback`. */
export function refill(
  parent: HTMLElement,
  children: readonly (Node | string)[],
  fallback = parent,
): void {
  const focused = parent.contains(document.activeElement) ? document.activeElement : null;
  const caret = focused instanceof HTMLInputElement ? focused.selectionStart : null;
  parent.replaceChildren(...children);
  if (!focused) return;
  const heir = document.getElementById(focused.id) ?? fallback;
  heir.focus({ preventScroll: true });
  if (heir instanceof HTMLInputElement && heir.selectionStart !== null)
    heir.setSelectionRange(caret, caret);
}

export function parseSvg(text: string): Element {
  return new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
}

/** A narrow window shows one pane at a time below the picture. */
export function showPane(name: string): void {
  document.body.dataset.pane = name;
  for (const button of byId("panes").querySelectorAll("button"))
    button.ariaPressed = String(button.dataset.pane === name);
}
