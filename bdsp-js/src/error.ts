import { classOf } from "./classes.js";

/** The sort of a {@link BdspError}, under the name that the Rust runtime gives it. */
export type ErrorKind =
  | "Truncated"
  | "TrailingBytes"
  | "InvalidMagic"
  | "InvalidRoot"
  | "InvalidUtf8"
  | "TypeMismatch"
  | "OutOfRange"
  | "WrongLength"
  | "MissingKey"
  | "RepeatedKey"
  | "UnknownKey"
  | "UnknownVariant"
  | "AmbiguousOption"
  | "TooDeep"
  | "TooLarge";

/**
 * Why encoding or decoding failed, and where. Its message reads like
 * `orders[3].price: expected a number, found a string at byte 71`.
 */
export class BdspError extends Error {
  override name = "BdspError";

  constructor(
    readonly kind: ErrorKind,
    /** The cause alone, without path, offset or record. */
    readonly reason: string,
    /** The way from the root to the value at fault, as in `orders[3].price`. The root is `""`. */
    readonly path = "",
    /** The first byte of that value, from the start of the input or the stream. Only in decoding. */
    readonly offset?: number,
    /** Which record of a stream is at fault, counted from one. */
    readonly record?: number,
  ) {
    super(
      (record ? `record ${record}: ` : "") +
        (path && `${path}: `) +
        reason +
        (offset === undefined ? "" : ` at byte ${offset}`),
    );
  }
}

/** Quotes text from the input. Terminals obey control and direction characters, so it has none. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(
    /[\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g,
    (unit) => "\\u" + unit.charCodeAt(0).toString(16).padStart(4, "0"),
  );
}

/** Shows a value in a message: a number as it is, text cut short, anything else by its type. */
export function show(value: unknown): string {
  if (typeof value === "string") return quote(value.length > 40 ? value.slice(0, 40) + "…" : value);
  if (typeof value === "bigint") return `${value}n`;
  return value && typeof value !== "number" && value !== true ? classOf(value) : String(value);
}

/** The end of a message about an unknown key or variant. */
export function oneOf(names: Iterable<string>): string {
  const all = [...names];
  return `, expected one of [${all.slice(0, 8).map(quote).join(", ")}${all[8] ? ", …" : ""}]`;
}
