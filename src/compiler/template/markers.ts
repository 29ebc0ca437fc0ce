import { type SourceText, type Span, error } from "../../diagnostics/diagnostic.js";
import { Failure } from "../../diagnostics/failure.js";
import type { StateModel } from "./state-model.js";

/** A line for Handlebars, with the template's line that it came from. */
export interface Line {
  readonly text: string;
  readonly origin: Span;
}

const SAMPLE_PACKAGE = "com.ciplogic.statemachine";
const BEGIN =
  /^(\s*)(?:(\/\/|#)([ \t\u00A0]*)BEGIN_(HANDLEBARS)\b|.*?\bBEGIN_(STATES|TRANSITIONS|TRANSITION_SET)\b(?::[ \t\u00A0]*(.*))?)/;
const END = /\bEND_(STATES|TRANSITIONS|TRANSITION_SET|HANDLEBARS)\b/;

/** Replaces `Xyz`, the sample package and `words`, in one pass, so that a name is never replaced again. */
export function substitute(
  text: string,
  model: StateModel,
  words: Readonly<Record<string, string>> = {},
): string {
  const packages: Record<string, string> =
    model.package === ""
      ? { [`${SAMPLE_PACKAGE}.`]: "", [SAMPLE_PACKAGE]: "" }
      : { [SAMPLE_PACKAGE]: model.package };
  const all: Record<string, string> = { Xyz: model.name, ...packages, ...words };
  return text.replace(
    new RegExp(Object.keys(all).join("|").replaceAll(".", "\\."), "g"),
    (word) => all[word] ?? word,
  );
}

function repetitions(kind: string, model: StateModel): Record<string, string>[] {
  if (kind === "STATES") return model.states.map((name) => ({ STATE_NAME: name }));
  if (kind === "TRANSITION_SET")
    return model.transitionSet.map((name) => ({ TRANSITION_NAME: name }));
  return model.transitions.map(({ name, startState, endState }) => ({
    TRANSITION_NAME: name,
    FROM_STATE: startState,
    TO_STATE: endState,
  }));
}

function linesOf(source: SourceText): Line[] {
  let start = 0;
  return source.text.split("\n").map((text) => {
    const origin = {
      source,
      start: start + Math.max(0, text.search(/\S/)),
      end: start + text.length,
    };
    start += text.length + 1;
    return { text, origin };
  });
}

function uncomment(
  text: string,
  [, indent = "", sign = "", blanks = ""]: RegExpExecArray,
): string | undefined {
  const line = text.trimStart();
  if (!line.startsWith(sign)) return undefined;
  const rest = line
    .slice(sign.length)
    .replace(new RegExp(`^[ \\t\\u00A0]{0,${blanks.length}}`), "");
  return rest === "" ? "" : indent + rest;
}

function unclosed(kind: string, origin: Span): Failure {
  return new Failure([
    error("template", origin, `This BEGIN_${kind} block never ends.`, `Close it with END_${kind}.`),
  ]);
}

/** The template with its `BEGIN_` blocks written out. Throws a `Failure` for a block that is not well formed. */
export function expandMarkers(source: SourceText, model: StateModel): Line[] {
  const result: Line[] = [];
  let open:
    { readonly kind: string; readonly begin: RegExpExecArray; readonly origin: Span } | undefined;
  for (const { text, origin } of linesOf(source)) {
    const begin = text.includes("BEGIN_") ? BEGIN.exec(text) : null;
    if (open && END.exec(text)?.[1] === open.kind) open = undefined;
    else if (open && begin) throw unclosed(open.kind, open.origin);
    else if (open) {
      const line = open.kind === "HANDLEBARS" ? uncomment(text, open.begin) : undefined;
      if (line !== undefined) result.push({ text: substitute(line, model), origin });
    } else if (begin) {
      const [, , , , handlebars, kind = "HANDLEBARS", pattern] = begin;
      open = { kind, begin, origin };
      if (handlebars) continue;
      if (pattern === undefined)
        throw new Failure([
          error(
            "template",
            origin,
            `BEGIN_${kind} has no line to repeat.`,
            `Write BEGIN_${kind}: and then the line.`,
          ),
        ]);
      for (const words of repetitions(kind, model))
        result.push({ text: substitute(pattern, model, words), origin });
    } else if (
      model.package !== "" ||
      text.trim().replace(/;$/, "") !== `package ${SAMPLE_PACKAGE}`
    ) {
      result.push({ text: substitute(text, model), origin });
    }
  }
  if (open) throw unclosed(open.kind, open.origin);
  return result;
}
