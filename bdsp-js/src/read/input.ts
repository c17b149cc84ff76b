// The bytes that are read, in the two forms that reading needs.

import { classOf } from "../classes.js";
import { show } from "../error.js";

export interface Input {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** What lies past this is no part of the input. */
  readonly length: number;
}

export function inputOf(bytes: Uint8Array): Input {
  const { length } = bytes;
  return { bytes, view: new DataView(bytes.buffer, bytes.byteOffset, length), length };
}

/** Copying a small input here is faster than making views of it. */
const scratch = inputOf(new Uint8Array(2048));

/** What a caller gave, until the next call. Reading runs no code of the caller's in between. */
export function borrow(given: Uint8Array | ArrayBuffer): Input {
  if (!(given instanceof Uint8Array) || given.length > scratch.length) return inputOf(plain(given));
  scratch.bytes.set(given);
  return { bytes: scratch.bytes, view: scratch.view, length: given.length };
}

/** A plain `Uint8Array`: `slice` of Node's `Buffer` does not copy, and `TextDecoder` refuses shared memory. */
export function plain(input: Uint8Array | ArrayBuffer): Uint8Array {
  if (!ArrayBuffer.isView(input)) {
    if (classOf(input) === "ArrayBuffer") return new Uint8Array(input);
    throw new TypeError(`expected bytes, found ${show(input)}`);
  }
  const bytes = new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  return input.buffer instanceof ArrayBuffer ? bytes : bytes.slice();
}
