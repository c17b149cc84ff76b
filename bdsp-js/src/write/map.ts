// Maps and sets, which are written in the order that Rust gives their keys.

import { isA } from "../classes.js";
import type { Write, Writer } from "./writer.js";

/** The variants of an enum, least first. `null` stands for the names that it does not know. */
type Order = readonly (string | null)[];

/** Keys that are the variants of an enum have an `order`. */
export function writeMap<K, V>(
  writer: Writer,
  map: ReadonlyMap<K, V>,
  writeKey: Write<K>,
  writeValue: Write<V>,
  order?: Order,
): void {
  if (!isA(map, Map)) writer.mismatch("a Map", map);
  writer.dict();
  const keys = [...map.keys()];
  const values = sort(keys, order) ? keys.map((key) => map.get(key)) : [...map.values()];
  for (let i = 0; i < keys.length; i++) {
    writeKey(writer, keys[i]);
    writeValue(writer, values[i] as V);
  }
  writer.close();
}

/** The items of a set, in the order they are written. */
export function sorted<T>(writer: Writer, set: ReadonlySet<T>, order?: Order): T[] {
  if (!isA(set, Set)) writer.mismatch("a Set", set);
  const items = [...set];
  sort(items, order);
  return items;
}

/** A key that is an integer, of the same type as its bounds. */
export function writeDecimal<T extends number | bigint>(
  writer: Writer,
  key: T,
  min: T,
  max: T,
): void {
  const isWhole = typeof min === "bigint" ? typeof key === "bigint" : Number.isInteger(key);
  if (!isWhole || key < min || key > max) writer.notInteger(key, min, max);
  writer.string(String(key));
}

/** Sorts `keys`, and tells whether they were out of order. */
function sort<T>(keys: T[], order: Order | undefined): boolean {
  const compare = order ? (a: T, b: T) => compareVariants(a, b, order) : compareScalars;
  for (let i = 1; i < keys.length; i++) {
    if (compare(keys[i - 1], keys[i]) > 0) {
      keys.sort(compare);
      return true;
    }
  }
  return false;
}

function compareVariants(a: unknown, b: unknown, order: Order): number {
  const rank = (name: unknown) => order.indexOf(order.find((known) => known === name) ?? null);
  return rank(a) - rank(b) || compareScalars(a, b);
}

/** Keys of a wrong type end up anywhere, and are refused when they are written. */
function compareScalars(a: unknown, b: unknown): number {
  if (typeof a !== typeof b) return 0;
  if (typeof a === "string") return compareText(a, b as string);
  return (typeof a === "number" || typeof a === "bigint") && a < (b as number) ? -1 : 1;
}

/** By code points, as UTF-8 sorts. `<` goes by UTF-16 units, and puts U+1F600 before U+FFFD. */
function compareText(a: string, b: string): number {
  const isLess = a < b;
  // The two orders differ only where the greater string has a unit above the surrogates.
  if (!/[\ue000-\uffff]/.test(isLess ? b : a)) return isLess ? -1 : 1;
  let i = 0;
  while (i < a.length && a.charCodeAt(i) === b.charCodeAt(i)) i++;
  return (a.codePointAt(i) ?? -1) - (b.codePointAt(i) ?? -1);
}
