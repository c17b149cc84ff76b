// Flattening: each part reads the same dictionary again, and steps over what others have taken.

import { show } from "../error.js";
import type { Fields } from "../keys.js";
import { type Claims, Fault } from "./cursor.js";
import { type Read, type Reader, readImplied } from "./reader.js";
import { RecordReader } from "./record.js";

export class PartsReader extends RecordReader {
  /** @internal */
  constructor(
    reader: Reader,
    fields: Fields,
    private readonly claims: Claims,
  ) {
    super(reader, fields, claims);
  }

  /**
   * Reads a flattened field, or the payload beside a tag. One that finds no key of its own is read
   * from undefined if it can be, which makes an optional one `null`.
   */
  part<T>(read: Read<T>, isOptional = false): T {
    const { reader, claims } = this;
    const { shared, end, depth } = reader;
    const before = claims.taken.size;
    reader.shared = claims;
    this.rewind();
    try {
      const value = read(reader);
      return isOptional && claims.taken.size === before ? (null as T) : value;
    } catch (error) {
      const rethrow = () => {
        throw error;
      };
      const isAbsent =
        error instanceof Fault && error.offset === claims.start && claims.taken.size === before;
      return isAbsent ? readImplied(read, rethrow) : rethrow();
    } finally {
      reader.shared = shared;
      reader.end = end;
      reader.depth = depth;
    }
  }

  /** Moves back to before the dictionary. */
  private rewind(): void {
    this.reader.close(null);
    this.reader.pos = this.claims.start;
  }

  /** The outermost record of a dictionary checks the keys that no part took. */
  override close<T>(value: T): T {
    const { reader, claims } = this;
    if (claims !== reader.shared && (claims.deniesUnknown || claims.needsDistinctKeys)) {
      const seen = new Set<string>();
      this.rewind();
      for (reader.dict(); reader.more(); reader.skip()) {
        const { pos } = reader;
        const key = reader.key();
        if (claims.needsDistinctKeys && seen.has(key)) reader.repeated(key, pos);
        if (claims.deniesUnknown && !claims.taken.has(pos)) {
          reader.fail("UnknownKey", `unknown key ${show(key)}`, pos);
        }
        seen.add(key);
      }
    }
    return reader.close(value);
  }
}

/** Enters a dictionary that has flattened parts beside these fields. */
export function recordWithParts(reader: Reader, fields: Fields): PartsReader {
  const claims = reader.claims() ?? {
    start: reader.pos,
    taken: new Map(),
    deniesUnknown: false,
    needsDistinctKeys: false,
  };
  return new PartsReader(reader, fields, claims);
}
