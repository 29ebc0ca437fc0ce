import { type Diagnostic, warning } from "../../../diagnostics/diagnostic.js";
import { didYouMean } from "../../../diagnostics/suggest.js";
import { type Expression, type Reference, flatten } from "../expression.js";
import { type Machine, allParts, allTransitions, expressionsOf, parametersOf } from "../machine.js";

/** Each word is compared with each parameter. No method on the JVM can have more. */
const MOST_PARAMETERS = 255;

function isHostWord(part: Expression): part is Expression & Reference {
  return part.kind === "reference" && part.root === "host";
}

function namesType(word: string, member: string | undefined): boolean {
  return member !== undefined && /^[A-Z]/.test(word);
}

function misspeltParameters(machine: Machine): Diagnostic[] {
  return allTransitions(machine).flatMap((transition) => {
    const names = parametersOf(machine, transition.event).map(({ name }) => name);
    const parts =
      names.length > 0 && names.length <= MOST_PARAMETERS ? flatten(expressionsOf(transition)) : [];
    return parts.filter(isHostWord).flatMap(({ path: [word = "", member], span }) => {
      // `Screen.cart` beside a parameter `screen` is a type of the host's.
      const hint = namesType(word, member) ? undefined : didYouMean(word, names);
      const message = `${transition.event} has no parameter ${word}, so the word goes to the host.`;
      return hint ? [warning("host-word", span, message, hint)] : [];
    });
  });
}

/** `Pgae.b` beside `%enum Page` would go to the host as a type of its own. */
function misspeltEnums(
  { enums }: Machine,
  words: readonly (Expression & Reference)[],
): Diagnostic[] {
  const names = enums.map(({ name }) => name);
  return words.flatMap(({ path: [word = "", member], span }) => {
    const hint =
      namesType(word, member) && !names.includes(word) ? didYouMean(word, names) : undefined;
    const message = `No %enum is called ${word}, so the word goes to the host.`;
    return hint ? [warning("host-word", span, message, hint)] : [];
  });
}

/** A word that passes through to the host is no slip of the hand, and no C++. */
export function hostWords(machine: Machine): Diagnostic[] {
  const words = allParts(machine).filter(isHostWord);
  if (words.length === 0) return [];
  const scoped = words.flatMap(({ path, span }) => {
    const text = path.join(".");
    const message = `${text} passes through as it is, and Swift, TypeScript and Python have no "::".`;
    return text.includes("::")
      ? [warning("host-word", span, message, `Did you mean ${text.replaceAll("::", ".")}?`)]
      : [];
  });
  return [...scoped, ...misspeltParameters(machine), ...misspeltEnums(machine, words)];
}
