// `bdsp/v1`: what generated code calls. It is no API to write against, but it stays as it is, so
// that generated code which was committed keeps working. A bundler drops what a schema does not use.

export { fields, key } from "./keys.js";
export { readAny } from "./read/any.js";
export { recordWithParts } from "./read/flatten.js";
export { readDecimal, readMap } from "./read/map.js";
export { type Reader, decode } from "./read/reader.js";
export { record } from "./read/record.js";
export { type Variants, untagged } from "./read/untagged.js";
export { readNumbered, tag, unknownTag, variant } from "./read/variant.js";
export type { Bytes, Limits, Value } from "./types.js";
export { writeAny } from "./write/any.js";
export { ambiguous, own, writeDefined } from "./write/fields.js";
export { LEAVES, TAKES_ALL, claimOfEnum, claimOfRecord, parts } from "./write/flatten.js";
export { sorted, writeDecimal, writeMap } from "./write/map.js";
export { encode } from "./write/root.js";
export { same } from "./write/same.js";
export { otherName, unknownVariant, writeName, writeNumbered } from "./write/variant.js";
export type { Writer } from "./write/writer.js";
