// The names and numbers of variants.

import { show } from "../error.js";
import type { Writer } from "./writer.js";

/** Writes a variant that holds nothing: as a string, unless a dictionary has to stand here. */
export function writeName(writer: Writer, name: string): void {
  if (writer.pos !== writer.documentAt) return writer.string(name);
  writer.dict();
  writer.string(name);
  writer.unit();
  writer.close();
}

export function writeNumbered(writer: Writer, isKey: boolean, number: number | bigint): void {
  if (isKey) writer.string(String(number));
  else if (typeof number === "bigint") writer.i128(number);
  else writer.int(number, number, number);
}

/** The name that an `@other` variant keeps, unless a reader would take it for a `known` one. */
export function otherName(writer: Writer, name: string, known: readonly string[]): string {
  if (known.includes(name))
    writer.fail("OutOfRange", `${show(name)} would be read back as a known variant`);
  return name;
}

/** Refuses a variant that the enum does not have. If it is an object, `tag` holds its name. */
export function unknownVariant(writer: Writer, value: unknown, tag?: string): never {
  const name = tag === undefined ? value : (value as Record<string, unknown>)[tag];
  return writer.fail("UnknownVariant", `unknown variant ${show(name)}`);
}
