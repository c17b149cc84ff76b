// From a value to bytes: the root, and the memory that calls share.

import type { Bytes } from "../types.js";
import { Bits, kindOf } from "../wire.js";
import { type Write, Writer } from "./writer.js";

/** A buffer that has grown past this is not kept for the next call. */
const KEPT = 8 << 20;

/** Taken while in use, since a getter of the value may encode too. */
let idle: Writer | undefined;

export function encode<T>(value: T, write: Write<T>): Bytes {
  const writer = idle ?? new Writer();
  idle = undefined;
  writer.pos = writer.documentAt = 0;
  write(writer, value);

  const { bytes, pos } = writer;
  const kind = kindOf(bytes[0]);
  if (kind !== "dictionary" && kind !== "list") {
    writer.fail("InvalidRoot", "the root must be a dictionary or a list");
  }
  bytes[0] += Bits.Root;
  if (bytes.length <= KEPT) idle = writer;
  return bytes.slice(0, pos);
}
