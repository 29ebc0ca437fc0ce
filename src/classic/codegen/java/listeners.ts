import { type Lines, braces } from "../../../emit/printing/lines.js";

const PHASES = ["beforeLeave", "beforeEnter", "afterLeave", "afterEnter"];

/** Java spells out each optional argument and each shape of callback as an overload. */
export function listenerMethods(prefix: string): Lines {
  const states = [
    [`${prefix}State state, `, "state"],
    ["", "null"],
  ] as const;
  const types = [
    ["", "null"],
    ["Class<? extends T> type, ", "type"],
  ] as const;
  const stateCallbacks = [
    [`Consumer<${prefix}StateChangeEvent>`, "callback"],
    ["Runnable", "event -> callback.run()"],
  ] as const;
  const dataCallbacks = [
    [`Consumer<${prefix}DataEvent<T>>`, "event -> { callback.accept(event); return null; }"],
    [`Function<${prefix}DataEvent<T>, ?>`, "callback"],
    ["Runnable", "event -> { callback.run(); return null; }"],
    ["Supplier<?>", "event -> callback.get()"],
  ] as const;
  const method = (kind: string, head: string, call: string): Lines => [
    ...braces(`public <T> ${prefix}${kind}ListenerRegistration<T> ${head}`, [
      `return _engine.${call}::run;`,
    ]),
    "",
  ];
  return [
    ...PHASES.flatMap((phase) =>
      states.flatMap(([declared, state]) =>
        stateCallbacks.flatMap(([type, callback]) =>
          method(
            "State",
            `${phase}(${declared}${type} callback)`,
            `listen(_engine.${phase}, ${state}, ${callback})`,
          ),
        ),
      ),
    ),
    ...types.flatMap(([declared, filter]) =>
      dataCallbacks.flatMap(([type, callback]) =>
        method(
          "Data",
          `onData(${prefix}State state, ${declared}${type} callback)`,
          `<T>receive(state, ${filter}, ${callback})`,
        ),
      ),
    ),
  ];
}
