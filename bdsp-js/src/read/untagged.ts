// Untagged enums: trying each variant on the same bytes, without exponential retries.

import type { Kind } from "../wire.js";
import { type Claims, Fault } from "./cursor.js";
import type { Read, Reader } from "./reader.js";

/** A variant: its name, the types of the wire that it may read, and how it is read. */
type Variant<T> = readonly [name: string, kinds: readonly Kind[], read: Read<T>];

/** The variants of an untagged enum, in the order they are tried. */
export type Variants<T> = readonly Variant<T>[];

/**
 * For each enum and place, the variant that it ended on: the one that fits, or else the closest.
 * It lasts while the outermost untagged enum is read, which may ask for those inside it again.
 */
let outcomes: Map<unknown, Map<string, unknown>> | undefined;

const NO_FIT = "no variant fits; as ";

/** Reads the first variant that fits. If none does, the error is that of the closest. */
export function untagged<T>(reader: Reader, variants: Variants<T>): T {
  const outer = outcomes;
  try {
    outcomes ??= new Map();
    return firstThatFits(reader, variants, outcomes);
  } finally {
    outcomes = outer;
  }
}

function firstThatFits<T>(
  reader: Reader,
  variants: Variants<T>,
  memory: NonNullable<typeof outcomes>,
): T {
  const { pos, end, depth } = reader;
  const kind = reader.peek();
  const claims = reader.claims();
  const before = claims && copy(claims);
  const place = () => [pos, ...(before?.taken ?? [])].join();
  const known = memory.get(variants)?.get(place());
  const remember = (variant: unknown) =>
    memory.set(
      variants,
      (memory.get(variants) ?? new Map<string, unknown>()).set(place(), variant),
    );

  let closest: [Fault, Variant<T>] | undefined;
  const failed: Claims[] = [];
  for (const variant of variants) {
    if (known ? variant !== known : !variant[1].includes(kind)) continue;
    try {
      const value = variant[2](reader);
      if (closest) remember(variant);
      return value;
    } catch (error) {
      // A later variant must not stand in for one that only a limit kept from fitting.
      if (!(error instanceof Fault) || error.isLimit) throw error;
      if (!closest || progress(error) > progress(closest[0])) closest = [error, variant];
    }
    reader.pos = pos;
    reader.end = end;
    reader.depth = depth;
    if (before) {
      failed.push({ ...claims });
      Object.assign(claims, copy(before));
    }
  }
  if (!closest) return reader.mismatch("a variant");

  const [fault, variant] = closest;
  remember(variant);
  // So an optional part that has some of a variant's keys is an error, and not `null`.
  if (claims) for (const attempt of failed) merge(claims, attempt);
  if (!fault.reason.startsWith(NO_FIT)) {
    fault.reason = `${NO_FIT}${variant[0]}, the closest: ${fault.reason}`;
  }
  throw fault;
}

/** How far a variant got: later in the input is closer, then the right type. */
function progress(fault: Fault): number {
  return fault.offset * 2 + Number(fault.kind !== "TypeMismatch");
}

function copy(claims: Claims): Claims {
  return { ...claims, taken: new Map(claims.taken) };
}

function merge(claims: Claims, other: Claims): void {
  for (const [offset, hides] of other.taken) claims.taken.set(offset, hides);
  claims.deniesUnknown ||= other.deniesUnknown;
  claims.needsDistinctKeys ||= other.needsDistinctKeys;
}
