// The fields of a dictionary, which generated code asks for in declared order.

import { oneOf, show } from "../error.js";
import type { Fields, Key } from "../keys.js";
import type { Claims } from "./cursor.js";
import type { Read, Reader } from "./reader.js";

/** Steps over `key` if it comes next, in the form that writers give it. */
export function match(reader: Reader, key: Key): boolean {
  const { pos, view } = reader;
  const { size } = key;
  const next = pos + size;
  if (next > reader.end) return false;
  if (size < 8) {
    // A header comes before any key, so four bytes end with it, however short it is.
    if (view.getInt32(next - 4, true) >> key.shift !== key.tail) return false;
    if (size > 4 && view.getInt32(pos, true) !== key.head) return false;
  } else {
    if (view.getFloat64(next - 8, true) !== key.tail) return false;
    const { words } = key;
    for (let word = 0, at = pos; at < next - 8; at += 8) {
      if (view.getFloat64(at, true) !== words[word++]) return false;
    }
  }
  reader.pos = next;
  return true;
}

/**
 * Expects each key where a writer puts it. At the first that is not there, one pass over the rest
 * of the dictionary tells whether keys are only left out. If not, another notes where each field is.
 */
export class RecordReader {
  /** How many fields were asked for. */
  private asked = 0;
  /** The rest of the dictionary is known to hold only fields, in their order. */
  private isInOrder = false;
  /** Otherwise, the offset of each field's value. */
  private places: (number | undefined)[] | undefined = undefined;

  /** @internal A record has `claims` if it shares its dictionary. */
  constructor(
    /** @internal */
    protected readonly reader: Reader,
    private readonly fields: Fields,
    claims: Claims | undefined,
  ) {
    reader.dict();
    if (claims) {
      claims.deniesUnknown ||= fields.deniesUnknown;
      this.index(0, claims);
    }
  }

  /**
   * What to spread into the result before its fields. Once a large input has been read, V8 would
   * put plain literals into the old generation, where they keep their strings alive after they die.
   */
  get blank(): object {
    return this.fields.blank;
  }

  /** Moves to the value of the next field, and tells whether it has one. */
  has(key: Key): boolean {
    this.asked++;
    return (this.places === undefined && match(this.reader, key)) || this.seek();
  }

  /** Moves to the value of the next field, which may not be missing. */
  need(key: Key): Reader {
    if (!this.has(key)) this.reader.missing(key.text);
    return this.reader;
  }

  /** Reads the next field, which may not be missing. */
  read<T>(key: Key, read: Read<T>): T {
    return read(this.need(key));
  }

  private seek(): boolean {
    const field = this.asked - 1;
    if (!this.places && (this.isInOrder ||= this.followInOrder(field + 1))) return false;
    const place = (this.places ?? this.index(field))[field];
    if (place) this.reader.pos = place;
    return !!place;
  }

  /** Whether the rest of the dictionary holds only fields from `field` on, in their order. */
  private followInOrder(field: number): boolean {
    const { reader } = this;
    const { pos, end } = reader;
    const { keys } = this.fields;
    while (reader.pos < end && field < keys.length) if (match(reader, keys[field++])) reader.skip();
    const isInOrder = reader.pos === end;
    reader.pos = pos;
    return isInOrder;
  }

  /** Notes where the fields are in the rest of the dictionary. The first `read` came before it. */
  private index(read: number, claims?: Claims): (number | undefined)[] {
    const { reader } = this;
    const { positions, deniesUnknown } = this.fields;
    const places = new Array<number | undefined>(positions.size);
    while (reader.more()) {
      const { pos } = reader;
      const key = reader.key();
      const field = positions.get(key);
      if (field !== undefined && !claims?.taken.get(pos)) {
        if (field < read || places[field]) reader.repeated(key, pos);
        places[field] = reader.pos;
        claims?.taken.set(pos, false);
      } else if (deniesUnknown && !claims) {
        reader.fail("UnknownKey", `unknown key ${show(key)}${oneOf(positions.keys())}`, pos);
      }
      reader.skip();
    }
    return (this.places = places);
  }

  /** Checks the keys that follow the fields, leaves the dictionary, and gives `value` back. */
  close<T>(value: T): T {
    if (this.places === undefined && this.reader.more()) this.index(this.asked);
    return this.reader.close(value);
  }
}

/** Enters a dictionary with these fields. */
export function record(reader: Reader, fields: Fields): RecordReader {
  return new RecordReader(reader, fields, reader.claims());
}
