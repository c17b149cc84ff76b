import { quote } from "../error.js";
import { Bits, widthOf } from "../wire.js";
import { Cursor } from "./cursor.js";
import { inputOf } from "./input.js";

/**
 * The way to the value at `offset`, through the documents that begin at `starts`. It is found in
 * the bytes after a failure, so reading and writing need not keep track of it.
 */
export function pathTo(bytes: Uint8Array, starts: readonly number[], offset: number): string {
  const cursor = new Cursor(inputOf(bytes), 0);
  let path = "";
  starts.forEach((start, level) => {
    const target = starts.at(level + 1) ?? offset;
    const isList = bytes[start] & Bits.List;
    cursor.pos = start + 1 + widthOf(bytes[start]);
    // A target that is a key, or the document itself, adds no step.
    for (let index = 0; isList ? cursor.pos <= target : cursor.pos < target; index++) {
      const key = isList ? "" : cursor.key();
      if (cursor.pos === target) {
        if (isList) path += `[${index}]`;
        else path += /^[\p{Alpha}\p{N}_$-]+$/u.test(key) ? (path && ".") + key : `[${quote(key)}]`;
        break;
      }
      cursor.skip();
    }
  });
  return path;
}
