// Documents with no schema.

import { readAny } from "./read/any.js";
import { Cursor } from "./read/cursor.js";
import { readRoot } from "./read/root.js";
import type { Bytes, Limits, Value } from "./types.js";
import { writeAny } from "./write/any.js";
import * as write from "./write/root.js";

/**
 * Writes an object, an array or a `Map` with string keys as one document.
 *
 * @throws {BdspError} With the path, if it holds what BDSP cannot.
 */
export function encode(value: unknown): Bytes {
  return write.encode(value, writeAny);
}

/**
 * Reads one document. An integer is a `number` if it is a safe one, and else a `bigint`.
 *
 * @throws {BdspError} With the path and the offset, if `bytes` is not one whole document.
 */
export function decode(bytes: Uint8Array | ArrayBuffer, limits?: Limits): Value {
  return readRoot(Cursor, bytes, readAny, limits);
}
