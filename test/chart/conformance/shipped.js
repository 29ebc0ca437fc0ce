// Gives a random chart what one in a shipped app has: a trace, secrets and former names.
import { sealed } from "./damage.js";

/** A word of a snapshot or a source, and the one that an earlier version had for it. */
const FORMER = { note: "remark", darkGreen: "olive", weight: "mass", kid: "pupil" };

const withFormerNames = (source) =>
  source
    .replace(/^%chart (\w+)/, "$& was Old$1")
    .replace(/\b(?:state|parallel|final|history) ([A-Z]\d+)/g, "$& was Gone$1 was Old$1")
    .replace(
      /var note|weight(?=: Double\?)|child kid/g,
      (text) => `${text} was ${FORMER[text.split(" ").at(-1)]}`,
    )
    .replace("red, darkGreen,", "red, darkGreen was olive,");

/** The snapshot as that earlier version would have written it. */
export function aged(snapshot) {
  const [version, name, ...words] = snapshot.split("#")[0].split(" ");
  if (!name) return snapshot;
  const old = words
    .join(" ")
    .replace(/(?<!text:|%|after:)\b[A-Z]\d+\b/g, "Old$&")
    .replace(/(?<!text:|%|after:)\b(note|darkGreen|weight|kid)\b/g, (word) => FORMER[word]);
  return sealed(`${version} Old${name} ${old}`);
}

export function shipped(chart, seed) {
  const [hasTrace, isRenamed] = [seed % 4 !== 3, seed % 3 === 1];
  const edit = (text) => {
    let source = isRenamed ? withFormerNames(text) : text;
    if (seed % 3 === 0) source = source.replace("var note", "secret $&");
    if (seed % 7 === 2) source = source.replace(/^var n:/m, "secret $&");
    if (seed % 5 === 1) source = source.replace("{ sku:", "{ secret sku:");
    if (seed % 5 === 3)
      source = source.replace(/(query pick.*|task load.*): Int$/gm, "$1: secret Int");
    return source;
  };
  return {
    ...chart,
    hasTrace,
    isRenamed,
    source: edit(chart.source) + (hasTrace ? `%trace ${[3, 200, 8][seed % 4]}\n` : ""),
    files: Object.fromEntries(
      Object.entries(chart.files).map(([path, text]) => [path, edit(text)]),
    ),
  };
}
