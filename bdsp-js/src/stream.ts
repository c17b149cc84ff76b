// Record streams: roots laid end to end, with nothing between them.

import { decode, encode } from "./document.js";
import { BdspError } from "./error.js";
import { plain } from "./read/input.js";
import { rootLength } from "./read/root.js";
import type { Bytes, Limits, Value } from "./types.js";
import { Limit } from "./wire.js";

/**
 * Reads the records of a stream as they arrive, with `decode` or a generated `decodeName`.
 *
 * Every record before a bad one is given. The error then names the record, and its offset counts
 * from the start of the stream. An error, or leaving the loop, cancels `source`.
 */
export async function* readRecords<T = Value>(
  source: ReadableStream<Uint8Array>,
  decodeRecord: (bytes: Uint8Array, limits?: Limits) => T = decode as never,
  limits?: Limits,
): AsyncGenerator<T, void, undefined> {
  const chunks = source.getReader();
  const maxLength = limits?.recordLength ?? Limit.RecordLength;
  // The bytes that have arrived and are not decoded yet, and the memory that they may grow into.
  let pending: Uint8Array = new Uint8Array();
  let room: Uint8Array = pending;
  let record = 1;
  let offset = 0;
  try {
    for (;;) {
      const length = rootLength(pending);
      if (length && length > maxLength) {
        const reason = `a record of ${length} bytes is past the limit of ${maxLength}`;
        throw new BdspError("TooLarge", reason, "", 0);
      }
      if (length && length <= pending.length) {
        yield decodeRecord(pending.subarray(0, length), limits);
        pending = pending.subarray(length);
        room = room.subarray(length);
        offset += length;
        record++;
        continue;
      }
      const { done, value } = await chunks.read();
      if (done) {
        if (pending.length) throw new BdspError("Truncated", "the stream ends in a record", "", 0);
        return;
      }
      const chunk = plain(value);
      const needed = pending.length + chunk.length;
      if (needed > room.length) {
        // Memory doubles as bytes arrive. The announced length only ever holds it back.
        room = new Uint8Array(Math.max(needed, Math.min(2 * pending.length, length ?? 0)));
        room.set(pending);
      }
      room.set(chunk, pending.length);
      pending = room.subarray(0, needed);
    }
  } catch (error) {
    throw inRecord(error, record, offset);
  } finally {
    // A source that has failed refuses to be cancelled, and its own error is on the way out.
    chunks.cancel().catch(() => undefined);
    chunks.releaseLock();
  }
}

/** A stream that takes values and gives their records, with `encode` or a generated `encodeName`. */
export function recordEncoder<T = unknown>(
  encodeRecord: (value: T) => Bytes = encode,
): TransformStream<T, Bytes> {
  let record = 0;
  return new TransformStream({
    transform(value, output) {
      record++;
      try {
        output.enqueue(encodeRecord(value));
      } catch (error) {
        throw inRecord(error, record, 0);
      }
    },
  });
}

function inRecord(error: unknown, record: number, start: number): unknown {
  if (!(error instanceof BdspError)) return error;
  const { kind, reason, path, offset } = error;
  return new BdspError(kind, reason, path, offset === undefined ? offset : start + offset, record);
}
