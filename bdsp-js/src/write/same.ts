// Whether a field holds the default for which it is left out.

import { classOf } from "../classes.js";

/** Whether `value` is the `constant` from a schema. `-0` is not `0`, and `NaN` is `NaN`. */
export function same(value: unknown, constant: unknown): boolean {
  if (typeof constant !== "object" || !constant) return Object.is(value, constant);
  if (classOf(value) !== classOf(constant)) return false;
  if (constant instanceof Date) return Number(value) === Number(constant);
  const own = collection(value as object);
  const wanted = collection(constant);
  if ((own.length ?? own.size) !== (wanted.length ?? wanted.size)) return false;
  const items = new Map(own.entries());
  return [...wanted.entries()].every(([key, item]) => items.has(key) && same(items.get(key), item));
}

/** What arrays, bytes, maps and sets have in common. */
interface Collection {
  length?: number;
  size?: number;
  entries(): Iterable<[unknown, unknown]>;
}

function collection(value: object): Collection {
  return classOf(value) === "Object" ? new Map(Object.entries(value)) : (value as Collection);
}
