// From bytes to a value: the root, and turning a fault into an error.

import { BdspError } from "../error.js";
import type { Limits } from "../types.js";
import { widthOf } from "../wire.js";
import { type Cursor, Fault } from "./cursor.js";
import { type Input, borrow } from "./input.js";
import { pathTo } from "./path.js";

/** The length of the root that `bytes` begins with, once it holds the whole header. */
export function rootLength(bytes: Uint8Array, available = bytes.length): number | undefined {
  if (!available) return undefined;
  const magic = bytes[0];
  const width = widthOf(magic);
  // 44 to 46 and 54 to 56, and the same without the bit 04, as bdspack writes them.
  if ((magic & 0xe8) !== 0x40 || width === 8) {
    throw new BdspError("InvalidRoot", `the magic 0x${magic.toString(16)} begins no root`, "", 0);
  }
  if (available <= width) return undefined;
  let size = 0;
  for (let at = width; at; at--) size = size * 256 + bytes[at];
  return 1 + width + size;
}

export function readRoot<C extends Cursor, T>(
  Reader: new (input: Input, pos: number, maxDepth?: number) => C,
  given: Uint8Array | ArrayBuffer,
  read: (reader: C) => T,
  limits?: Limits,
): T {
  const input = borrow(given);
  const length = rootLength(input.bytes, input.length) ?? Infinity;
  const reader = new Reader(input, 0, limits?.depth);
  try {
    if (length > input.length) reader.fail("Truncated", "the input ends before its root does");
    const value = read(reader);
    if (length < input.length) reader.fail("TrailingBytes", "bytes follow the root", length);
    return value;
  } catch (error) {
    if (error instanceof Fault) {
      const { kind, reason, starts, offset } = error;
      throw new BdspError(kind, reason, pathTo(input.bytes, starts, offset), offset);
    }
    // The engine has limits of its own: on the stack, and on strings, arrays and maps.
    if (!(error instanceof RangeError)) throw error;
    const kind = error.message.includes("stack") ? "TooDeep" : "TooLarge";
    throw new BdspError(kind, error.message, "", reader.pos);
  }
}
