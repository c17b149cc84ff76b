// Writing one value at a time: scalars, and the headers of documents. Each checks its value first.

import { isA } from "../classes.js";
import { BdspError, type ErrorKind, show } from "../error.js";
import type { Key } from "../keys.js";
import { pathTo } from "../read/path.js";
import * as wire from "../wire.js";
import { Limit, Magic } from "../wire.js";

/** A call of `TextEncoder` costs as much as some twenty units written in a loop. */
const SHORT = 24;

const encoder = new TextEncoder();

// Storing a `bigint` here and reading its halves is faster than any arithmetic on it.
const signed = BigInt64Array.of(1n);
const unsigned = new BigUint64Array(signed.buffer);
const halves = new Int32Array(signed.buffer);
/** Which half is the high one on this machine. */
const HIGH = halves[0];

/** Writes exactly one value. */
export type Write<T> = (writer: Writer, value: T) => void;

export class Writer {
  /** @internal */
  bytes = new Uint8Array(4096);
  /** @internal */
  view = new DataView(this.bytes.buffer);
  /** @internal */
  pos = 0;
  /** How many documents are open. */
  private depth = 0;
  /** @internal */
  maxDepth: number = Limit.Depth;
  /** For each open document, its first byte. */
  private readonly starts: number[] = [];
  /** @internal The offset of a root or a flattened part, where a bare name cannot stand. */
  documentAt = 0;

  /** @internal Refuses the value that would begin at `pos`. */
  fail(kind: ErrorKind, reason: string, pos = this.pos): never {
    throw new BdspError(kind, reason, pathTo(this.bytes, this.starts.slice(0, this.depth), pos));
  }

  /** @internal */
  mismatch(wanted: string, value: unknown): never {
    return this.fail("TypeMismatch", `expected ${wanted}, found ${show(value)}`);
  }

  /** Makes room for `size` bytes, and gives their offset. */
  private reserve(size: number): number {
    const { pos } = this;
    if (pos + size > this.bytes.length) this.grow(pos + size);
    return pos;
  }

  private grow(length: number): void {
    const old = this.bytes;
    try {
      this.bytes = new Uint8Array(Math.max(length, Math.min(old.length * 2, 2 ** 32)));
    } catch {
      this.fail("TooLarge", `there is no room for ${length} bytes`);
    }
    this.bytes.set(old);
    this.view = new DataView(this.bytes.buffer);
  }

  private byte(magic: Magic): void {
    const pos = this.reserve(1);
    this.bytes[pos] = magic;
    this.pos = pos + 1;
  }

  unit(value?: null): void {
    if (value != null) this.mismatch("null", value);
    this.byte(Magic.Undefined);
  }

  /** Whether `value` is there, and is still to be written. If not, undefined has been. */
  some<T>(value: T): value is NonNullable<T> {
    if (value != null) return true;
    this.byte(Magic.Undefined);
    return false;
  }

  bool(value: boolean): void {
    if (typeof value !== "boolean") this.mismatch("a boolean", value);
    this.byte(value ? Magic.True : Magic.False);
  }

  /** Writes a safe integer after `magic`, in the narrowest width that holds `magnitude`. */
  private narrowest(magic: Magic, value: number, magnitude: number): void {
    const pos = this.reserve(9);
    const width = magnitude < 0x100 ? 0 : magnitude < 0x10000 ? 1 : magnitude < 2 ** 32 ? 2 : 3;
    this.bytes[pos] = magic | width;
    this.view.setInt32(pos + 1, value, true);
    if (width === 3) this.view.setInt32(pos + 5, Math.floor(value / 2 ** 32), true);
    this.pos = pos + 1 + (1 << width);
  }

  /** An integer between two safe integers. */
  int(value: number, min: number, max: number): void {
    if (!Number.isInteger(value) || value < min || value > max) this.notInteger(value, min, max);
    if (value < 0) this.narrowest(Magic.Signed, value, -2 * value - 1);
    else this.narrowest(Magic.Unsigned, value, value);
  }

  /** @internal */
  notInteger(value: unknown, min: number | bigint, max: number | bigint): never {
    if (typeof value !== typeof min) this.mismatch(`a ${typeof min}`, value);
    return this.fail("OutOfRange", `${show(value)} is not an integer from ${min} to ${max}`);
  }

  /** Writes the integer in `halves`. */
  private wide(isNegative: boolean): void {
    const low = halves[1 - HIGH];
    const high = halves[HIGH];
    if (high === 0) return this.narrowest(Magic.Unsigned, low, low >>> 0);
    if (isNegative && high === -1 && low < 0)
      return this.narrowest(Magic.Signed, low, -2 * low - 1);
    const pos = this.reserve(9);
    this.bytes[pos] = (isNegative ? Magic.Signed : Magic.Unsigned) | 3;
    this.view.setInt32(pos + 1, low, true);
    this.view.setInt32(pos + 5, high, true);
    this.pos = pos + 9;
  }

  u64(value: bigint): void {
    if (!store(unsigned, value)) this.notInteger(value, 0n, wire.U64_MAX);
    this.wide(false);
  }

  i64(value: bigint): void {
    if (!store(signed, value)) this.notInteger(value, wire.I64_MIN, wire.I64_MAX);
    this.wide(halves[HIGH] < 0);
  }

  i128(value: bigint): void {
    if (store(signed, value)) this.wide(halves[HIGH] < 0);
    else if (store(unsigned, value)) this.wide(false);
    else this.notInteger(value, wire.I64_MIN, wire.U64_MAX);
  }

  f64(value: number): void {
    if (typeof value !== "number") this.mismatch("a number", value);
    const pos = this.reserve(9);
    this.bytes[pos] = Magic.F64;
    this.view.setFloat64(pos + 1, value, true);
    this.pos = pos + 9;
  }

  f32(value: number): void {
    if (typeof value !== "number") this.mismatch("a number", value);
    if (!isFinite(Math.fround(value)) && isFinite(value)) {
      this.fail("OutOfRange", `${value} does not fit f32`);
    }
    const pos = this.reserve(5);
    this.bytes[pos] = Magic.F32;
    this.view.setFloat32(pos + 1, value, true);
    this.pos = pos + 5;
  }

  date(value: Date): void {
    if (!isA(value, Date)) this.mismatch("a Date", value);
    const millis = value.getTime();
    if (isNaN(millis)) this.fail("OutOfRange", "the Date is invalid");
    // Only the widest form has a sign.
    this.narrowest(Magic.DateTime, millis, millis < 0 ? Infinity : millis);
  }

  string(value: string): void {
    if (typeof value !== "string") this.mismatch("a string", value);
    const { length } = value;
    const start = this.reserve(2 + 3 * length);
    const { bytes } = this;
    bytes[start] = Magic.String;
    if (length > SHORT) return this.longString(value, start);
    let pos = start + 2;
    for (let i = 0; i < length; i++) {
      const unit = value.charCodeAt(i);
      if (unit < 0x80) {
        bytes[pos++] = unit;
        continue;
      }
      if (unit < 0x800) {
        bytes[pos++] = 0xc0 | (unit >> 6);
      } else {
        if ((unit & 0xf800) === 0xd800) return this.longString(value, start);
        bytes[pos++] = 0xe0 | (unit >> 12);
        bytes[pos++] = 0x80 | ((unit >> 6) & 0x3f);
      }
      bytes[pos++] = 0x80 | (unit & 0x3f);
    }
    bytes[start + 1] = pos - start - 2;
    this.pos = pos;
  }

  private longString(value: string, start: number): void {
    const { written } = encoder.encodeInto(value, this.bytes.subarray(start + 2));
    // `TextEncoder` would put U+FFFD in its place.
    if (written > value.length && !isWellFormed(value)) {
      this.fail("InvalidUtf8", "a string holds half of a surrogate pair");
    }
    this.pos = start + 2 + written;
    this.seal(start);
  }

  /** An array has a `length`. */
  binary(value: Uint8Array, length?: number): void {
    if (!isA(value, Uint8Array)) this.mismatch("a Uint8Array", value);
    this.checkLength(value, length);
    const start = this.reserve(2 + value.length);
    this.bytes[start] = Magic.Binary;
    this.bytes.set(value, start + 2);
    this.pos = start + 2 + value.length;
    this.seal(start);
  }

  private checkLength(value: ArrayLike<unknown>, length: number | undefined): void {
    if (length !== undefined && value.length !== length) {
      this.fail("WrongLength", `expected ${length} items, found ${value.length}`);
    }
  }

  key(key: Key): this {
    const { size, words } = key;
    const pos = this.reserve(size + 7);
    const { view } = this;
    for (let word = 0; word < words.length; word++)
      view.setFloat64(pos + word * 8, words[word], true);
    this.pos = pos + size;
    return this;
  }

  private open(magic: Magic): void {
    const { depth } = this;
    if (depth >= this.maxDepth) this.fail("TooDeep", `documents nest over ${Limit.Depth} deep`);
    const pos = this.reserve(2);
    this.bytes[pos] = magic;
    this.starts[depth] = pos;
    this.depth = depth + 1;
    this.pos = pos + 2;
  }

  /** Begins a dictionary. */
  dict(): void {
    this.open(Magic.Dict);
  }

  /** Begins a list. */
  list(): void {
    this.open(Magic.List);
  }

  /** Begins the list for `value`, which must be an array, and of this `length` if one is given. */
  array(value: readonly unknown[], length?: number): void {
    if (!Array.isArray(value)) this.mismatch("an Array", value);
    this.checkLength(value, length);
    this.list();
  }

  /** Refuses `value` unless it can have fields. */
  expectObject(value: unknown): void {
    if (typeof value !== "object" || !value || Array.isArray(value) || value instanceof Map) {
      this.mismatch("an Object", value);
    }
  }

  /** Ends the open document. */
  close(): void {
    this.seal(this.starts[--this.depth]);
  }

  /** Gives the value at `start` its size, for which one byte was left. */
  private seal(start: number): void {
    const size = this.pos - start - 2;
    if (size < 0x100) this.bytes[start + 1] = size;
    else this.widen(start, size);
  }

  private widen(start: number, size: number): void {
    if (size >= 2 ** 32) this.fail("TooLarge", "a value takes 4 GiB or more", start);
    const extra = size < 0x10000 ? 1 : 3;
    const end = this.reserve(extra);
    this.bytes.copyWithin(start + 2 + extra, start + 2, end);
    this.bytes[start] |= extra === 1 ? 1 : 2;
    if (extra === 1) this.view.setUint16(start + 1, size, true);
    else this.view.setUint32(start + 1, size, true);
    this.pos = end + extra;
  }
}

/** Stores `value` if it is a `bigint`, and tells whether it fits. */
function store(array: BigInt64Array | BigUint64Array, value: bigint): boolean {
  if (typeof value !== "bigint") return false;
  array[0] = value;
  return array[0] === value;
}

/** The method is several times faster, but browsers from before 2023 lack it. */
function isWellFormed(text: string & { isWellFormed?(): boolean }): boolean {
  return text.isWellFormed?.() ?? !/\p{Cs}/u.test(text);
}
