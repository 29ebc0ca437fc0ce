// Charts of a given size, for tests and benchmarks.
const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join("\n");
const HEAD = "var n: Int = 0\naction mark(tag: Int)\n";

/** Regions of four states each, so about `count` states in all. */
export function parallelChart(name, count) {
  const leaf = (region, n) => `state S${region}x${n} { next S${region}x${(n + 1) % 4} { n += 1 } }`;
  return `%chart ${name}\n${HEAD}parallel All {\n${lines(count / 5, (region) => `state R${region} {\n${lines(4, (n) => leaf(region, n))}\n}`)}\n}\n`;
}

/** Five states on each level, of which one holds the next level. Every leaf leads to the innermost state. */
export function nestedChart(name, count) {
  const depth = count / 5;
  const leaf = (level, n) =>
    `state S${level}x${n} { next S${depth - 1}x${(n + 1) % 4} { n += 1 } after(${n + 1}s) S0x${n} {} }`;
  const level = (at) =>
    `${lines(4, (n) => leaf(at, n))}\nstate L${at} { Entry { mark(${at}) } out S${at}x0 {}`;
  return `%chart ${name}\n${HEAD}${lines(depth, level)}\n${"}".repeat(depth)}\n`;
}

/** Each state has an event of its own, and a `Default` for all the others. */
export function defaultsChart(name, count) {
  return `%chart ${name}\n${HEAD}${lines(count, (n) => `state S${n} { e${n} S${(n + 1) % count} {} Default nil { n += 1 } }`)}\n`;
}

/** Regions with an Entry each, and from outside a transition into every one of them. */
export function regionEntriesChart(name, count) {
  const region = (n) => `state R${n} { Entry { mark(${n}) } state A${n} {} state B${n} {} }`;
  const regions = Math.floor(count / 3);
  return `%chart ${name}\n${HEAD}state Out {\n${lines(regions, (n) => `e${n} B${n} {}`)}\n}\nparallel All {\n${lines(regions, region)}\n}\n`;
}
