// Values that no schema describes.

import { classOf } from "../classes.js";
import type { Writer } from "./writer.js";

export function writeAny(writer: Writer, value: unknown): void {
  if (typeof value === "string") writer.string(value);
  else if (typeof value === "number") writeNumber(writer, value);
  else if (typeof value === "boolean") writer.bool(value);
  else if (typeof value === "bigint") writer.i128(value);
  else if (value == null) writer.unit();
  else writeObject(writer, value);
}

function writeNumber(writer: Writer, value: number): void {
  if (Number.isSafeInteger(value) && !Object.is(value, -0)) writer.int(value, value, value);
  else writer.f64(value);
}

function writeObject(writer: Writer, value: object): void {
  switch (classOf(value)) {
    case "Object":
      writer.dict();
      for (const key of Object.keys(value)) writeEntry(writer, key, value[key as keyof object]);
      return writer.close();
    case "Array":
      writer.list();
      for (const item of value as unknown[]) writeAny(writer, item);
      return writer.close();
    case "Map":
      writer.dict();
      for (const [key, item] of value as Map<string, unknown>) writeEntry(writer, key, item);
      return writer.close();
    case "Uint8Array":
      return writer.binary(value as Uint8Array);
    case "Date":
      return writer.date(value as Date);
    default:
      writer.mismatch("a value that BDSP holds", value);
  }
}

function writeEntry(writer: Writer, key: string, value: unknown): void {
  writer.string(key);
  writeAny(writer, value);
}
