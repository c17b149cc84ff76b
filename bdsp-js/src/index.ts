export { decode, encode } from "./document.js";
export { BdspError, type ErrorKind } from "./error.js";
export { readRecords, recordEncoder } from "./stream.js";
export type { Bytes, Limits, Value } from "./types.js";
