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
