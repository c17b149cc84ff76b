// Values that no schema describes.

import type { Value } from "../types.js";
import { type Cursor, claim } from "./cursor.js";

export function readAny(cursor: Cursor): Value {
  switch (cursor.peek()) {
    case "string":
      return cursor.string();
    case "integer":
    case "float":
      return cursor.number();
    case "dictionary":
      return readObject(cursor);
    case "list":
      return readArray(cursor);
    case "boolean":
      return cursor.bool();
    case "undefined":
      return cursor.unit();
    case "binary":
      return cursor.binary();
    case "datetime":
      return cursor.date();
  }
}

function readArray(cursor: Cursor): Value {
  const items = [];
  cursor.list();
  while (cursor.more()) items.push(readAny(cursor));
  return cursor.close(items);
}

function readObject(cursor: Cursor): Value {
  const object: Record<string, Value> = {};
  const claims = cursor.claims();
  cursor.dict();
  while (cursor.nextFree(claims)) {
    const { pos } = cursor;
    claim(claims, pos);
    const key = cursor.key();
    if (key in object) {
      if (Object.hasOwn(object, key)) cursor.repeated(key, pos, true);
      // Assigning would run the setter of `__proto__`, and fail under a frozen prototype.
      Object.defineProperty(object, key, { writable: true, enumerable: true, configurable: true });
    }
    object[key] = readAny(cursor);
  }
  return cursor.close(object);
}
