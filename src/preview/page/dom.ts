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

/** Replaces the children. The keyboard stays on the control of the same `id`, or else goes to the first. */
export function refill(parent: HTMLElement, children: readonly (Node | string)[]): void {
  const focused = parent.contains(document.activeElement) ? document.activeElement : null;
  parent.replaceChildren(...children);
  if (focused)
    (
      document.getElementById(focused.id) ??
      parent.querySelector<HTMLElement>("input, select, button, a, [tabindex]")
    )?.focus({ preventScroll: true });
}
