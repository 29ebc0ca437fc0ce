// An SCXML transition takes every event whose name begins with one of its descriptors. A chart's takes one event.
import { type Element, wordsOf } from "./xml.js";

/** `a.b`, `a.b.` and `a.b.*` are the same. A bare `*` gives the empty prefix. */
export function prefixesOf(transition: Element): string[] {
  return wordsOf(transition, "event").map((word) => word.replace(/\.?\*$|\.$/, ""));
}

/** Those that match the event, the empty one included. */
export function prefixesMatching(event: string): string[] {
  const words = event.split(".");
  return ["", ...words.map((_, index) => words.slice(0, index + 1).join("."))];
}

export function doneEventOf(id: string): string {
  return `done.state.${id}`;
}

/** The events that the document names, in order, apart from those that say that a state is done. */
export function eventsIn(elements: readonly Element[]): string[] {
  const named = elements.flatMap((element) => {
    if (element.name === "transition")
      return prefixesOf(element).filter((each) => !/^done\.state(\.|$)/.test(each));
    return element.name === "raise" || element.name === "send"
      ? wordsOf(element, "event").filter((each) => !each.startsWith("done.state"))
      : [];
  });
  return [...new Set(named)].filter((event) => event !== "");
}
