// Strings from UTF-8. A call of `TextDecoder` costs far more than a short string does, so most
// strings avoid it: ASCII is cut from a window that is decoded once, and the rest is read in a loop.

import type { Input } from "./input.js";

/** The most bytes that are read in a loop. */
const SHORT = 64;
/** The bytes of a window. An engine may keep all of it for as long as a string cut from it lives. */
const WINDOW = 2048;
/** Strings that lie further apart would not repay a window. */
const GAP = 256;

// Without `ignoreBOM`, a leading U+FEFF would be dropped.
const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

const windowBytes = new Uint8Array(WINDOW);
const windowWords = new Int32Array(windowBytes.buffer);

/** For each length, an array to hand to `fromCharCode`. */
const unitsOfLength: number[][] = [];
const units = new Uint16Array(SHORT);

/** Keys that were read lately. An engine finds a property faster by a string that it has seen. */
const recent = new Array<string>(1024).fill("");

/** The strings of one input. */
export class Texts {
  /** A stretch of the input, one character a byte. Only its ASCII is true to the input. */
  private window = "";
  private windowStart = 0;
  /** The end of the last string. */
  private last = -GAP;

  constructor(private readonly input: Input) {}

  /** The text from `start` to `end`, unless it is not UTF-8. */
  text(start: number, end: number): string | undefined {
    const { last } = this;
    const { bytes, view, length } = this.input;
    this.last = end;
    if (end - start <= WINDOW / 4) {
      let bits = 0;
      let at = start;
      for (; at + 4 <= end; at += 4) bits |= view.getInt32(at, true);
      for (; at < end; at++) bits |= bytes[at];
      if (!(bits & 0x80808080)) {
        const from = start - this.windowStart;
        const to = end - this.windowStart;
        if (from >= 0 && to <= this.window.length) return this.window.slice(from, to);
        // Input that is read out of order would open windows back and forth.
        const isDense = start > last && start - last < GAP && from >= 0;
        if (isDense && length - start > SHORT) return this.open(start).slice(0, end - start);
      }
    }
    return end - start <= SHORT ? short(bytes, start, end) : long(bytes, start, end);
  }

  private open(start: number): string {
    const length = Math.min(this.input.length - start, WINDOW);
    windowBytes.set(this.input.bytes.subarray(start, start + length));
    for (let word = 0; word * 4 < length; word++) windowWords[word] &= 0x7f7f7f7f;
    this.windowStart = start;
    return (this.window = decoder.decode(windowBytes.subarray(0, length)));
  }

  /** Like {@link text}, for text that is likely to come again. */
  name(start: number, end: number): string | undefined {
    const { bytes } = this.input;
    const length = end - start;
    if (length === 0 || length > SHORT) return this.text(start, end);
    const hash =
      length * 229 + bytes[start] * 61 + bytes[start + (length >> 1)] * 17 + bytes[end - 1];
    const known = recent[hash & 1023];
    if (known.length === length) {
      let i = 0;
      while (i < length && known.charCodeAt(i) === bytes[start + i]) i++;
      if (i === length) return known;
    }
    // It is not cut from a window, which it would keep alive.
    const text = short(bytes, start, end);
    // Only in ASCII are the units of a string its bytes.
    if (text?.length === length) recent[hash & 1023] = text;
    return text;
  }
}

function short(bytes: Uint8Array, at: number, end: number): string | undefined {
  let length = 0;
  while (at < end) {
    let code = bytes[at++];
    if (code >= 0x80) {
      const following = code < 0xe0 ? 1 : code < 0xf0 ? 2 : 3;
      if (code < 0xc2 || code > 0xf4 || at + following > end) return undefined;
      code &= 0x3f >> following;
      for (let left = following; left; left--) {
        const bits = bytes[at++] ^ 0x80;
        if (bits > 0x3f) return undefined;
        code = (code << 6) | bits;
      }
      // Too long a form, a surrogate, or past Unicode.
      const least = following === 1 ? 0x80 : following === 2 ? 0x800 : 0x10000;
      if (code < least || code >> 11 === 0x1b || code > 0x10ffff) return undefined;
      if (code > 0xffff) {
        units[length++] = 0xd7c0 + (code >> 10);
        code = 0xdc00 | (code & 0x3ff);
      }
    }
    units[length++] = code;
  }
  const codes = (unitsOfLength[length] ??= Array.from({ length }, () => 0));
  for (let i = 0; i < length; i++) codes[i] = units[i];
  return String.fromCharCode.apply(null, codes);
}

function long(bytes: Uint8Array, start: number, end: number): string | undefined {
  try {
    return decoder.decode(bytes.subarray(start, end));
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    throw new RangeError("a string is too long", { cause: error });
  }
}
