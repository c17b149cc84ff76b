// Finding the variant of an enum: by its name, by a tag, or by its number.

import { oneOf, show } from "../error.js";
import type { Key } from "../keys.js";
import { I128_MAX, Magic } from "../wire.js";
import { type Claims, claim } from "./cursor.js";
import { readDecimal } from "./map.js";
import { type Read, type Reader, readImplied } from "./reader.js";
import { match } from "./record.js";

/** A variant whose name has been read: `"Name"`, or `{"Name": payload}`. */
export class VariantReader {
  readonly name: string;
  /** The offset of the name. */
  private readonly offset: number;
  private readonly isBare: boolean;
  private readonly claims: Claims | undefined;

  /** @internal */
  constructor(
    private readonly reader: Reader,
    private readonly known: readonly string[],
  ) {
    const kind = reader.peek();
    this.claims = reader.claims();
    this.isBare = kind === "string";
    if (kind === "dictionary") this.findName();
    else if (!this.isBare) reader.mismatch("a variant");
    this.offset = reader.pos;
    this.name = reader.key();
  }

  /** In a shared dictionary, the name is the first free key that is known, or else the first. */
  private findName(): void {
    const { reader, claims, known } = this;
    reader.dict();
    if (!reader.nextFree(claims)) {
      reader.fail("MissingKey", `no key names a variant${oneOf(known)}`, reader.start());
    }
    let found = reader.pos;
    for (; claims && reader.nextFree(claims); reader.skip()) {
      const { pos } = reader;
      if (known.includes(reader.key())) {
        found = pos;
        break;
      }
    }
    reader.pos = found;
  }

  /** Reads the payload. That of a bare name is undefined. */
  payload<T>(read: Read<T>): T {
    const { reader, claims, offset } = this;
    if (this.isBare) {
      return readImplied(read, () =>
        reader.fail("TypeMismatch", `the variant ${show(this.name)} needs a payload`, offset),
      );
    }
    claim(claims, offset, true);
    const value = read(reader);
    return claims ? reader.close(value) : reader.finish(value);
  }

  /** Finishes a variant that holds nothing, and gives `value` back. */
  unit<T>(value: T): T {
    if (!this.isBare) this.payload((reader) => reader.unit());
    return value;
  }

  /** Steps over the payload, and gives `value` back. */
  skip<T>(value: T): T {
    if (!this.isBare) this.payload((reader) => reader.skip());
    return value;
  }

  /** Refuses the name. */
  unknown(): never {
    return unknown(this.reader, this.name, this.known, this.claims?.start ?? this.offset);
  }
}

/** Reads the name of a variant, of an enum that has the `known` ones. */
export function variant(reader: Reader, known: readonly string[]): VariantReader {
  return new VariantReader(reader, known);
}

/** The name under `key` in the dictionary that comes next, and that is still to be read. */
export function tag(reader: Reader, key: Key): string {
  const { pos } = reader;
  findTag(reader, key);
  const name = reader.close(reader.name());
  reader.pos = pos;
  return name;
}

/** Refuses the name that `tag` gave. */
export function unknownTag(reader: Reader, key: Key, known: readonly string[]): never {
  findTag(reader, key);
  const { pos } = reader;
  return unknown(reader, reader.name(), known, pos);
}

function findTag(reader: Reader, key: Key): void {
  const claims = reader.claims();
  for (reader.dict(); reader.more(); reader.skip()) {
    const isHidden = claims?.taken.get(reader.pos);
    if ((match(reader, key) || reader.key() === key.text) && !isHidden) return;
  }
  reader.missing(key.text);
}

function unknown(reader: Reader, name: string, known: readonly string[], offset: number): never {
  return reader.fail("UnknownVariant", `unknown variant ${show(name)}${oneOf(known)}`, offset);
}

/** Reads a variant's number, and has `find` look it up. Only an unsafe one is a `bigint`. */
export function readNumbered<T>(
  reader: Reader,
  isKey: boolean,
  find: (number: number | bigint) => T | undefined,
): T {
  const { pos } = reader;
  let number: number | bigint;
  if (reader.bytes[pos] === Magic.Unsigned) {
    number = reader.int(0, 0xff);
  } else {
    number = isKey ? readDecimal(reader, ~I128_MAX, I128_MAX) : reader.i128();
    if (Number.isSafeInteger(Number(number))) number = Number(number);
  }
  return find(number) ?? reader.fail("UnknownVariant", `no variant is numbered ${number}`, pos);
}
