/** A source with one map, `Main`, that starts in `A`. */
export function sm(states, header = "") {
  return `%class Flow\n%start Main::A\n${header}%map Main\n%%\n${states}\n%%\n`;
}

/** A small machine whose generated code depends on `event`. */
export function flow(name, event = "go") {
  return `%class ${name}\n%start Main::A\n%map Main\n%%\nA { ${event} B { act() } }\nB { back A {} }\n%%\n`;
}

/** A ring of states, each with an Entry, a guard and actions. */
export function ring(name, size) {
  const states = Array.from(
    { length: size },
    (_, index) =>
      `S${index} Entry { mark(${index}) } {\n  next [allows(${index})] S${(index + 1) % size} { mark(-1) }\n  back S${(index + size - 1) % size} {}\n}`,
  );
  return `%class ${name}\n%start Main::S0\n%map Main\n%%\n${states.join("\n")}\nDefault { reset S0 {} }\n%%\n`;
}
