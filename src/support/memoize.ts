/** Works a value out once for each object. The model never changes, so neither does the value. */
export function memoize<Key extends object, Value>(find: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) known.set(key, (value = find(key)));
    return value;
  };
}

/** The same for keys that are text. The values live as long as the function that this returns. */
export function memoizeByText<Value>(find: (key: string) => Value): (key: string) => Value {
  const known = new Map<string, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, find(key));
    return known.get(key) as Value;
  };
}

/** Remembers the last value alone. It suits a large value that is needed a few times in a row, which the collector would otherwise keep copying. */
export function memoizeLast<Key, Value>(find: (key: Key) => Value): (key: Key) => Value {
  let last: { readonly key: Key; readonly value: Value } | undefined;
  return (key) => {
    if (!last || last.key !== key) last = { key, value: find(key) };
    return last.value;
  };
}

/** Works a value out when it is first asked for. */
export function lazily<Value>(find: () => Value): () => Value {
  let known: { readonly value: Value } | undefined;
  return () => (known ??= { value: find() }).value;
}
