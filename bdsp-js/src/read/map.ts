// Maps, and their keys.

import { claim } from "./cursor.js";
import type { Read, Reader } from "./reader.js";

export function readMap<K, V>(reader: Reader, readKey: Read<K>, readValue: Read<V>): Map<K, V> {
  const map = new Map<K, V>();
  const claims = reader.claims();
  reader.dict();
  while (reader.nextFree(claims)) {
    const { pos } = reader;
    const { size } = map;
    claim(claims, pos);
    reader.expectKey();
    const key = readKey(reader);
    if (map.set(key, readValue(reader)).size === size) reader.repeated(key, pos);
  }
  return reader.close(map);
}

/** A key that spells an integer, as a value of the same type as its bounds. */
export function readDecimal(reader: Reader, min: number, max: number): number;
export function readDecimal(reader: Reader, min: bigint, max: bigint): bigint;
export function readDecimal(reader: Reader, min: number | bigint, max: number | bigint) {
  const { pos } = reader;
  const text = reader.string();
  // As Rust parses it. Adding zero turns -0 into 0.
  if ((min ? /^[+-]?0*\d{1,39}$/ : /^\+?0*\d{1,39}$/).test(text)) {
    const value = typeof min === "bigint" ? BigInt(text) : Number(text) + 0;
    if (value >= min && value <= max) return value;
  }
  return reader.notInteger(text, min, max, pos);
}
