// Where a machine says, in TypeScript, what its context, events, input and output are.
import type { Annotations, Field } from "./data/annotations.js";
import { type Json, fieldOf } from "./json.js";
import type { Annotation, MachineCode } from "./script/code.js";
import { bare, plainKeyOf, typeAfter } from "./script/syntax.js";

type Part = "context" | "events" | "input" | "output";

export function declaredType(
  { config, options, typeArguments, maker }: MachineCode,
  part: Part,
  annotations: Annotations,
): Annotation | undefined {
  const holders = [config, ...options].flatMap(
    (json) => fieldOf(json, "types") ?? fieldOf(json, "schema") ?? [],
  );
  const [written] = holders.flatMap(
    (json) =>
      fieldOf(json, part)?.annotation ??
      (json.annotation && annotations.fieldsOf(json.annotation)?.get(part)?.annotation) ??
      [],
  );
  // `Machine` may have the type of its states between the other two.
  const eventsAt = maker === "Machine" && typeArguments.length === 3 ? 2 : 1;
  if (part === "context")
    return written ?? typeArguments[0] ?? fieldOf(config, "context")?.annotation;
  return written ?? (part === "events" ? typeArguments[eventsAt] : undefined);
}

/** For `rename: (name: string) => ({ name })` in a model. */
function fieldsOfMaker({ code }: Json): Map<string, Field> {
  const result = code?.kind === "function" ? bare(code.node.body) : undefined;
  if (code?.kind !== "function" || result?.type !== "ObjectExpression") return new Map();
  const fields = result.properties.flatMap((each) => {
    const [key, name] =
      each.type === "ObjectProperty"
        ? [plainKeyOf(each.key, each.computed), plainKeyOf(each.value)]
        : [];
    const parameter = code.node.params.find(
      (own) => own.type === "Identifier" && own.name === name,
    );
    const node = parameter?.type === "Identifier" ? typeAfter(parameter.typeAnnotation) : undefined;
    const isOptional = parameter?.type === "Identifier" && parameter.optional === true;
    return key !== undefined && node
      ? [[key, { annotation: { node, scope: code.scope }, isOptional }] as const]
      : [];
  });
  return new Map(fields);
}

/** By each event's `type`, its other fields. */
export function declaredEvents(
  machine: MachineCode,
  annotations: Annotations,
): Map<string, ReadonlyMap<string, Field>> {
  const events = new Map(
    [...(machine.eventMakers?.fields ?? [])].map(([name, maker]) => [name, fieldsOfMaker(maker)]),
  );
  const union = declaredType(machine, "events", annotations);
  for (const alternative of union ? annotations.alternativesOf(union) : []) {
    const fields = annotations.fieldsOf(alternative);
    const type = fields?.get("type")?.annotation;
    fields?.delete("type");
    for (const name of (type && annotations.literalsOf(annotations.alternativesOf(type))?.keys()) ??
      [])
      if (fields && !events.has(String(name))) events.set(String(name), fields);
  }
  return events;
}
