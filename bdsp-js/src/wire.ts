// The bytes of the format. docs/format.md describes them.

/** The first byte of a value. Where a type has several, this is its narrowest. */
export const enum Magic {
  False = 0x00,
  True = 0x01,
  F32 = 0x02,
  F64 = 0x03,
  Unsigned = 0x04,
  Signed = 0x84,
  String = 0x0c,
  Binary = 0x14,
  Dict = 0x24,
  List = 0x34,
  DateTime = 0x9c,
  Undefined = 0xff,
}

/** Parts of a magic. */
export const enum Bits {
  /** The logarithm of the width of the number or the size that follows. */
  Width = 0x03,
  Sign = 0x80,
  /** Tells a list from a dictionary. */
  List = 0x10,
  /** What a root adds to the magic of a nested document. */
  Root = 0x20,
}

export const enum Limit {
  /** How many documents may be open at once. */
  Depth = 128,
  /** The bytes of one record of a stream. */
  RecordLength = 256 << 20,
}

/** The types of the wire. */
export type Kind =
  | "undefined"
  | "boolean"
  | "integer"
  | "float"
  | "string"
  | "binary"
  | "datetime"
  | "dictionary"
  | "list";

/** The bytes of the number or the size that follows `magic`. */
export function widthOf(magic: number): number {
  return 1 << (magic & Bits.Width);
}

/** The type that `magic` begins inside a document, if any. */
export function kindOf(magic: number): Kind | undefined {
  if (magic <= Magic.F64) return magic < Magic.F32 ? "boolean" : "float";
  const type = magic & ~Bits.Width;
  if ((type & ~Bits.Sign) === Magic.Unsigned) return "integer";
  if (type === Magic.DateTime) return "datetime";
  // No size has eight bytes.
  if (widthOf(magic) === 8) return magic === Magic.Undefined ? "undefined" : undefined;
  if (type === Magic.String) return "string";
  if (type === Magic.Dict) return "dictionary";
  if (type === Magic.List) return "list";
  return type === Magic.Binary ? "binary" : undefined;
}

export const U64_MAX = 2n ** 64n - 1n;
export const I64_MAX = 2n ** 63n - 1n;
export const I64_MIN = -(2n ** 63n);
export const I128_MAX = 2n ** 127n - 1n;
