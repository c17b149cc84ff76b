// Reading a value as the type that a schema gives it. A program with no schema bundles none of this.

import { show } from "../error.js";
import type { Limits } from "../types.js";
import * as wire from "../wire.js";
import { Bits, Magic, widthOf } from "../wire.js";
import { Cursor, Fault } from "./cursor.js";
import { inputOf } from "./input.js";
import { readRoot } from "./root.js";

// Each `bigint` is an allocation, and counts and ids come again, so the recent ones are kept.
const RECENT = 1024;
const recentNumbers = new Uint32Array(RECENT);
const recentBigints = new Array<bigint>(RECENT).fill(0n);

/** Reads exactly one value. */
export type Read<T> = (reader: Reader) => T;

export class Reader extends Cursor {
  /** Whether the next value is there. If it is undefined, it has now been read. */
  some(): boolean {
    if (this.pos >= this.end || this.bytes[this.pos] !== Magic.Undefined) return true;
    this.pos++;
    return false;
  }

  /** An integer, or a whole float, between two safe integers. */
  int(min: number, max: number): number {
    const { pos } = this;
    const magic = this.bytes[pos];
    const next = pos + 1 + widthOf(magic);
    if ((magic & ~(Bits.Sign | Bits.Width)) === Magic.Unsigned && next <= this.end) {
      const value = magic & Bits.Sign ? this.signed(magic, pos) : this.unsigned(magic, pos);
      if (value >= min && value <= max) {
        this.pos = next;
        return value;
      }
    }
    return Number(this.bigint(min, max));
  }

  private bigint(min: number | bigint, max: number | bigint): bigint {
    const { pos } = this;
    const value = this.number("an integer");
    if ((typeof value === "number" && value % 1 !== 0) || value < min || value > max) {
      this.notInteger(value, min, max, pos);
    }
    return BigInt(value);
  }

  /** @internal */
  notInteger(
    value: number | bigint | string,
    min: number | bigint,
    max: number | bigint,
    pos: number,
  ): never {
    // It may fit a 64-bit type that is held as a `number`.
    const size = min ? Math.abs(Number(value)) : Number(value);
    const isLimit = max === Number.MAX_SAFE_INTEGER && size > max && size <= 2 ** 64;
    const shown = typeof value === "string" ? show(value) : value;
    return this.fail(
      "OutOfRange",
      `${shown} is not an integer from ${min} to ${max}`,
      pos,
      isLimit,
    );
  }

  /** An integer that every 64-bit type holds, if one comes next. */
  private narrow(): bigint | undefined {
    const { pos } = this;
    const magic = this.bytes[pos];
    const next = pos + 1 + widthOf(magic);
    if (magic < Magic.Unsigned || magic > Magic.Unsigned + 2 || next > this.end) return undefined;
    this.pos = next;
    const number = this.unsigned(magic, pos);
    const slot = number & (RECENT - 1);
    if (recentNumbers[slot] === number) return recentBigints[slot];
    recentNumbers[slot] = number;
    return (recentBigints[slot] = BigInt(number));
  }

  u64(): bigint {
    return this.narrow() ?? this.bigint(0n, wire.U64_MAX);
  }

  i64(): bigint {
    return this.narrow() ?? this.bigint(wire.I64_MIN, wire.I64_MAX);
  }

  i128(): bigint {
    return this.narrow() ?? this.bigint(~wire.I128_MAX, wire.I128_MAX);
  }

  f64(): number {
    const { pos } = this;
    if (this.bytes[pos] !== Magic.F64 || pos + 9 > this.end) return Number(this.number());
    this.pos = pos + 9;
    return this.view.getFloat64(pos + 1, true);
  }

  f32(): number {
    const { pos } = this;
    if (this.bytes[pos] !== Magic.F32 || pos + 5 > this.end) return this.roundedToF32();
    this.pos = pos + 5;
    return this.view.getFloat32(pos + 1, true);
  }

  private roundedToF32(): number {
    const { pos } = this;
    let value = this.number();
    // One bit stands for those that a double lacks, so that the integer is rounded only once.
    if (typeof value === "bigint")
      value = Number(value & 0x7ffn ? (value & ~0x7ffn) | 0x800n : value);
    const single = Math.fround(value);
    if (isFinite(value) && !isFinite(single))
      this.fail("OutOfRange", `${value} does not fit f32`, pos);
    return single;
  }

  /** A binary, or a list of bytes. An array has a `length`. */
  override binary(length?: number): Uint8Array {
    const { pos } = this;
    const bytes = this.peek() === "list" ? this.listOfBytes() : super.binary();
    if (length !== undefined && bytes.length !== length) {
      this.fail("WrongLength", `expected ${length} bytes, found ${bytes.length}`, pos);
    }
    return bytes;
  }

  private listOfBytes(): Uint8Array {
    this.list();
    const bytes = new Uint8Array(this.end - this.pos);
    let count = 0;
    while (this.more()) bytes[count++] = this.int(0, 0xff);
    return this.close(bytes.slice(0, count));
  }

  /** Enters a list, and gives an empty array that is no literal. See `RecordReader.blank` for why. */
  items<T>(...none: T[]): T[] {
    this.list();
    return none;
  }

  /** Like `close`, but refuses anything that is left. */
  finish<T>(value: T): T {
    if (this.pos < this.end) this.wrongLength("many");
    return this.close(value);
  }

  /** Refuses the open document, which lacks the field `key`. */
  missing(key: string): never {
    return this.fail("MissingKey", `the key ${show(key)} is missing`, this.start());
  }
}

export function decode<T>(input: Uint8Array | ArrayBuffer, read: Read<T>, limits?: Limits): T {
  return readRoot(Reader, input, read, limits);
}

/** Reads an undefined that the input only implies. If that fails, `otherwise` throws. */
export function readImplied<T>(read: Read<T>, otherwise: () => never): T {
  try {
    return read(new Reader(inputOf(Uint8Array.of(0, Magic.Undefined)), 1));
  } catch (error) {
    if (error instanceof Fault) otherwise();
    throw error;
  }
}
