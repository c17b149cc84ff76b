// Untagged enums: trying each variant on the same bytes, without exponential retries.

import type { Kind } from "../wire.js";
import { type Claims, Fault } from "./cursor.js";
import type { Read, Reader } from "./reader.js";

/** Its `kinds` are the types of the wire that it may read, and `keys` some that it cannot lack. */
type Variant<T> = readonly [
  name: string,
  kinds: readonly Kind[],
  read: Read<T>,
  keys?: readonly string[],
];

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
  for (const variant of kind === "dictionary" ? hopefulFirst(reader, variants) : variants) {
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

/** A trial that fails throws, which is slow. So those that lack a key are tried only for their errors. */
function hopefulFirst<T>(reader: Reader, variants: Variants<T>): Variants<T> {
  if (!variants.some((variant) => variant[3])) return variants;
  const present = keysOf(reader);
  const hopeful: Variant<T>[] = [];
  const hopeless: Variant<T>[] = [];
  for (const variant of variants) {
    (variant[3]?.some((key) => !present.includes(key)) ? hopeless : hopeful).push(variant);
  }
  for (const variant of hopeless) hopeful.push(variant);
  return hopeful;
}

/** The keys of the next dictionary, up to any damage. A struct reads them all, and fails there. */
function keysOf(reader: Reader): string[] {
  const { pos, end, depth } = reader;
  const keys = [];
  try {
    for (reader.dict(); reader.more(); reader.skip()) keys.push(reader.key());
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
  }
  reader.pos = pos;
  reader.end = end;
  reader.depth = depth;
  return keys;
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
