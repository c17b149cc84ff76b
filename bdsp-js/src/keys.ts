// The keys of records, prepared once for each module of generated code.

import { Magic } from "./wire.js";

/**
 * A key as it stands on the wire, header included. It is compared and copied eight bytes at a
 * time, as doubles. UTF-8 never spells a NaN.
 */
export interface Key {
  readonly text: string;
  /** @internal */
  readonly size: number;
  /** @internal The last is filled up with zeros. */
  readonly words: number[];
  /** @internal The first four bytes. A shorter key has `shift` bits fewer, as in `tail`. */
  readonly head: number;
  /** @internal The last four bytes, or the last eight if there are that many. */
  readonly tail: number;
  /** @internal */
  readonly shift: number;
}

export function key(text: string): Key {
  const utf8 = new TextEncoder().encode(text);
  const width = utf8.length < 0x100 ? 0 : utf8.length < 0x10000 ? 1 : 2;
  const size = 1 + (1 << width) + utf8.length;
  const bytes = new Uint8Array(size + 8);
  const view = new DataView(bytes.buffer);
  view.setUint32(1, utf8.length, true);
  bytes[0] = Magic.String | width;
  bytes.set(utf8, size - utf8.length);
  const words = [];
  for (let at = 0; at < size; at += 8) words.push(view.getFloat64(at, true));
  const tail =
    size < 8 ? view.getInt32(Math.max(size - 4, 0), true) : view.getFloat64(size - 8, true);
  return {
    text,
    size,
    words,
    head: view.getInt32(0, true),
    // Zero equals the other zero. NaN equals nothing, so such a key is found the slow way.
    tail: text.includes("\0") ? NaN : tail,
    shift: Math.max(4 - size, 0) * 8,
  };
}

/** The keys of a record. */
export interface Fields {
  /** @internal For each key and alias, the position of its field. */
  readonly positions: ReadonlyMap<string, number>;
  /** @internal Those that are written, in that order. */
  readonly keys: readonly Key[];
  /** @internal An object that has each of those. */
  readonly blank: object;
  /** @internal */
  readonly deniesUnknown: boolean;
}

/** Takes each field's key, or its key and its aliases, in declared order. */
export function fields(
  keys: readonly (string | readonly string[])[],
  { deniesUnknown = false } = {},
): Fields {
  const entries = keys.flatMap((own, field) => [own].flat().map((text) => [text, field] as const));
  const written = keys.map((own) => key([own].flat()[0]));
  // An object that is parsed has its properties inside it, however many they are.
  const blank = JSON.parse(`{${written.map(({ text }) => `${JSON.stringify(text)}:null`)}}`);
  return { positions: new Map(entries), keys: written, blank, deniesUnknown };
}
