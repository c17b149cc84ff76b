// Writing the entries of one dictionary into another, and seeing that each key has one owner.

import { show } from "../error.js";
import type { Fields } from "../keys.js";
import { Cursor } from "../read/cursor.js";
import { Magic, kindOf, widthOf } from "../wire.js";
import { ambiguous } from "./fields.js";
import type { Write, Writer } from "./writer.js";

// What the reader of a flattened type does with a key, whether or not the type wrote it. A type
// that holds several others has the greatest of their claims.

export const LEAVES = 0;
/** It takes the key for its variant, if that stands before the variant's own entry. */
const TAKES_IF_FIRST = 1;
/** It takes all keys that no earlier part has, like a map. */
export const TAKES_ALL = 2;
/** The key is one of its own. */
const NAMES = 3;

export function claimOfRecord(fields: Fields, key: string): number {
  return fields.positions.has(key) ? NAMES : LEAVES;
}

/** `isKnown` tells whether the value is one of `names`, and is `null` if there is no value. */
export function claimOfEnum(
  names: readonly string[],
  key: string,
  isKnown: boolean | null,
  hasOther = false,
): number {
  if (names.includes(key)) return isKnown ? TAKES_IF_FIRST : NAMES;
  if (isKnown || !hasOther) return LEAVES;
  return isKnown === null ? TAKES_ALL : TAKES_IF_FIRST;
}

/** The claim of each part on a key, in the order of reading: as declared, but `@rest` last. */
type Claims = (key: string) => number[];

export class PartsWriter {
  private readonly written = new Set<string>();
  /** How many parts were written, not counting `@rest`. */
  private count = 0;

  /** @internal */
  constructor(
    private readonly writer: Writer,
    private readonly fields: Fields,
    private readonly claims: Claims,
  ) {}

  flatten<T>(value: T, write: Write<T>, isOptional = false): void {
    const { writer } = this;
    const { pos } = writer;
    this.merge(value, write, this.count);
    this.count++;
    if (isOptional && value != null && writer.pos === pos) ambiguous(writer);
  }

  rest<T>(value: T, write: Write<T>): void {
    this.merge(value, write, -1);
  }

  /** Writes a part as a dictionary of its own, and then removes its header. */
  private merge<T>(value: T, write: Write<T>, position: number): void {
    const { writer, written } = this;
    const start = (writer.documentAt = writer.pos);
    writer.maxDepth++;
    write(writer, value);
    writer.maxDepth--;
    writer.documentAt = -1;

    const { bytes } = writer;
    const magic = bytes[start];
    const isEmpty = magic === Magic.Undefined;
    if (!isEmpty && kindOf(magic) !== "dictionary") {
      writer.fail("TypeMismatch", "a flattened value must be a dictionary", start);
    }
    const header = isEmpty ? 1 : 1 + widthOf(magic);
    bytes.copyWithin(start, start + header, writer.pos);
    writer.pos -= header;

    const input = { bytes, view: writer.view, length: writer.pos };
    for (const entries = new Cursor(input, start); entries.more(); entries.skip()) {
      const key = entries.key();
      if (written.has(key) || this.fields.positions.has(key) || this.isClaimed(key, position)) {
        writer.fail(
          "RepeatedKey",
          `the flattened key ${show(key)} belongs to another field`,
          start,
        );
      }
      written.add(key);
    }
  }

  /** Whether a reader would give `key` to another part than the one at `position`. */
  private isClaimed(key: string, position: number): boolean {
    const claims = this.claims(key);
    const earlier = claims.slice(0, position);
    const [own, ...later] = claims.slice(position);
    return (
      // Only `@rest` is read after parts that are yet to be written.
      earlier.some((claim, part) => claim > (part < this.count ? TAKES_IF_FIRST : LEAVES)) ||
      (own !== NAMES && later.includes(NAMES))
    );
  }
}

/** For the flattened parts beside these fields. Where there are several, they have `claims`. */
export function parts(writer: Writer, fields: Fields, claims: Claims = () => []): PartsWriter {
  return new PartsWriter(writer, fields, claims);
}
