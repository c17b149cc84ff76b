// Fields that need more than a key and a value: ambiguous and inherited ones.

import { Magic } from "../wire.js";
import type { Write, Writer } from "./writer.js";

/** A property that every object inherits, such as `constructor`, only if `value` has its own. */
export function own<T extends object, K extends keyof T>(value: T, key: K): T[K] {
  return (Object.hasOwn(value, key) ? value[key] : undefined) as T[K];
}

/** Writes the content of an optional value, which must not be read back as `null`. */
export function writeDefined<T>(writer: Writer, value: T, write: Write<T>): void {
  const { pos } = writer;
  write(writer, value);
  if (writer.bytes[pos] === Magic.Undefined) ambiguous(writer, pos);
}

export function ambiguous(writer: Writer, pos = writer.pos): never {
  return writer.fail("AmbiguousOption", "this optional value would be read back as another", pos);
}
