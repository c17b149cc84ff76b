// Reading one value at a time, as the wire has it: scalars, and the headers of documents.

import { type ErrorKind, show } from "../error.js";
import { Bits, type Kind, Limit, Magic, kindOf, widthOf } from "../wire.js";
import type { Input } from "./input.js";
import { Texts } from "./text.js";

const KINDS = Array.from({ length: 0x100 }, (_, magic) => kindOf(magic));

/**
 * A failure on its way out. It is no `Error` and has no path yet, since untagged enums make and
 * drop many of these.
 */
export class Fault {
  constructor(
    readonly kind: ErrorKind,
    public reason: string,
    readonly offset: number,
    /** Where the documents around it begin, outermost first. */
    readonly starts: number[],
    /** The value may suit its type, but is past a limit or more than JavaScript holds. */
    readonly isLimit: boolean,
  ) {}
}

/** What the flattened parts that were read so far have asked of their dictionary. */
export interface Claims {
  /** The dictionary's first byte. */
  readonly start: number;
  /** By offset, the keys that some part has taken, and whether that hides them from records too. */
  taken: Map<number, boolean>;
  /** Some part refuses the keys that no part takes. */
  deniesUnknown: boolean;
  /** Some part takes keys that it does not name, so no key may come twice. */
  needsDistinctKeys: boolean;
}

export class Cursor {
  /** @internal */
  readonly bytes: Uint8Array;
  /** @internal */
  readonly view: DataView;
  private readonly texts: Texts;
  /** @internal The end of the innermost open document. */
  end: number;
  /** @internal How many documents are open. */
  depth = 0;
  /** @internal For each of those, its first byte. */
  readonly starts: number[] = [];
  /** For each of those, the end of the document around it. */
  private readonly ends: number[] = [];
  /** @internal The end of the value that `peek` saw. */
  next = 0;
  /** @internal Those of the innermost dictionary that is being read in parts. */
  shared: Claims | undefined = undefined;

  /** @internal */
  constructor(
    input: Input,
    /** @internal */
    public pos: number,
    private readonly maxDepth: number = Limit.Depth,
  ) {
    this.bytes = input.bytes;
    this.view = input.view;
    this.end = input.length;
    this.texts = new Texts(input);
  }

  /** @internal */
  fail(kind: ErrorKind, reason: string, offset = this.pos, isLimit = false): never {
    throw new Fault(kind, reason, offset, this.starts.slice(0, this.depth), isLimit);
  }

  /** @internal The first byte of the innermost open document. */
  start(): number {
    return this.starts[this.depth - 1];
  }

  /** @internal Checks that a whole value comes next, and gives its type. */
  peek(): Kind {
    const { pos, end, bytes } = this;
    const magic = pos ? bytes[pos] : (bytes[pos] & (Bits.List | Bits.Width)) | Magic.Dict;
    const kind = KINDS[magic];
    let next = pos + 1;
    if (magic > Magic.True && magic < Magic.Undefined) next += widthOf(magic);
    if (magic >= Magic.String && magic < Bits.Sign && next <= end)
      next += this.unsigned(magic, pos);
    if (next > end || !kind) this.notWhole(kind);
    this.next = next;
    return kind;
  }

  private notWhole(kind: Kind | undefined): never {
    const { pos, bytes } = this;
    if (pos >= this.end) {
      if (bytes[this.start()] & Bits.List) this.wrongLength("few");
      this.fail("Truncated", "expected a value, found the end of the document");
    }
    if (kind) this.fail("Truncated", `${named(kind)} runs past its document`);
    return this.fail("InvalidMagic", `the magic 0x${bytes[pos].toString(16)} begins no type`);
  }

  /** @internal Refuses the next value. */
  mismatch(wanted: string): never {
    return this.fail("TypeMismatch", `expected ${wanted}, found ${named(this.peek())}`);
  }

  /** Steps over the next value, which must be a `kind`, and gives its first byte's offset. */
  private take(kind: Kind): number {
    const { pos } = this;
    if (this.peek() !== kind) this.mismatch(named(kind));
    this.pos = this.next;
    return pos;
  }

  /** Steps over the next value by its size. */
  skip(): void {
    this.peek();
    this.pos = this.next;
  }

  /** @internal The number that follows the magic at `pos`. Past 2⁵³ it is rounded. */
  protected unsigned(magic: number, pos: number): number {
    const { view } = this;
    const width = magic & Bits.Width;
    if (width === 0) return view.getUint8(pos + 1);
    if (width === 1) return view.getUint16(pos + 1, true);
    const low = view.getUint32(pos + 1, true);
    return width === 2 ? low : view.getUint32(pos + 5, true) * 2 ** 32 + low;
  }

  /** @internal */
  protected signed(magic: number, pos: number): number {
    const { view } = this;
    const width = magic & Bits.Width;
    if (width === 0) return view.getInt8(pos + 1);
    if (width === 1) return view.getInt16(pos + 1, true);
    if (width === 2) return view.getInt32(pos + 1, true);
    return view.getInt32(pos + 5, true) * 2 ** 32 + view.getUint32(pos + 1, true);
  }

  unit(): null {
    this.take("undefined");
    return null;
  }

  bool(): boolean {
    const { pos } = this;
    const magic = this.bytes[pos];
    if (magic > Magic.True || pos >= this.end) this.mismatch("a boolean");
    this.pos = pos + 1;
    return magic === Magic.True;
  }

  /** @internal A float or an integer, exactly. Only an unsafe integer is a `bigint`. */
  number(wanted = "a number"): number | bigint {
    const { pos, view } = this;
    const kind = this.peek();
    if (kind !== "integer" && kind !== "float") this.mismatch(wanted);
    this.pos = this.next;
    const magic = this.bytes[pos];
    if (magic === Magic.F32) return view.getFloat32(pos + 1, true);
    if (magic === Magic.F64) return view.getFloat64(pos + 1, true);
    const value = magic & Bits.Sign ? this.signed(magic, pos) : this.unsigned(magic, pos);
    if (Number.isSafeInteger(value)) return value;
    return value < 0 ? view.getBigInt64(pos + 1, true) : view.getBigUint64(pos + 1, true);
  }

  date(): Date {
    const pos = this.take("datetime");
    const magic = this.bytes[pos];
    const date = new Date(
      widthOf(magic) === 8 ? this.signed(magic, pos) : this.unsigned(magic, pos),
    );
    if (isNaN(date.getTime()))
      this.fail("OutOfRange", "the datetime does not fit a Date", pos, true);
    return date;
  }

  /** Steps over a value that has a size, and gives the offset of its payload. */
  private payload(magic: Magic, kind: Kind): number {
    const { pos, bytes } = this;
    if (bytes[pos] === magic) {
      const next = pos + 2 + bytes[pos + 1];
      if (next <= this.end) {
        this.pos = next;
        return pos + 2;
      }
    }
    return this.take(kind) + 1 + widthOf(bytes[pos]);
  }

  string(): string {
    const { pos } = this;
    return this.texts.text(this.payload(Magic.String, "string"), this.pos) ?? this.notText(pos);
  }

  /** @internal A string that is likely to come again: a key, or the name of a variant. */
  name(): string {
    const { pos } = this;
    return this.texts.name(this.payload(Magic.String, "string"), this.pos) ?? this.notText(pos);
  }

  private notText(pos: number): never {
    return this.fail("InvalidUtf8", "a string is not UTF-8", pos);
  }

  /** @internal */
  expectKey(): void {
    if (this.bytes[this.pos] !== Magic.String && this.peek() !== "string") {
      this.mismatch("a string as the key");
    }
  }

  /** @internal */
  key(): string {
    this.expectKey();
    return this.name();
  }

  /** A copy, which outlives the input. */
  binary(): Uint8Array {
    return this.bytes.slice(this.payload(Magic.Binary, "binary"), this.pos);
  }

  private open(magic: Magic, kind: Kind): void {
    const { pos, depth } = this;
    const body = this.payload(magic, kind);
    if (depth >= this.maxDepth)
      this.fail("TooDeep", `documents nest over ${depth} deep`, pos, true);
    this.starts[depth] = pos;
    this.ends[depth] = this.end;
    this.depth = depth + 1;
    this.end = this.pos;
    this.pos = body;
  }

  /** @internal */
  dict(): void {
    this.open(Magic.Dict, "dictionary");
  }

  /** Enters a list. */
  list(): void {
    this.open(Magic.List, "list");
  }

  /** Whether the open document has more in it. */
  more(): boolean {
    return this.pos < this.end;
  }

  /** Leaves the open document, whatever is left in it, and gives `value` back. */
  close<T>(value: T): T {
    this.pos = this.end;
    this.end = this.ends[--this.depth];
    return value;
  }

  /** @internal */
  protected wrongLength(amount: "few" | "many"): never {
    return this.fail("WrongLength", `there are too ${amount} items`, this.start());
  }

  /** @internal The claims on the next value, if it is being read in parts. */
  claims(): Claims | undefined {
    const { shared } = this;
    return shared?.start === this.pos ? shared : undefined;
  }

  /** @internal Moves to the next entry that no part has taken, and tells whether there is one. */
  nextFree(claims: Claims | undefined): boolean {
    while (claims?.taken.has(this.pos)) {
      this.skip();
      this.skip();
    }
    return this.more();
  }

  /** @internal */
  repeated(key: unknown, offset: number, isLimit?: boolean): never {
    return this.fail("RepeatedKey", `the key ${show(key)} comes twice`, offset, isLimit);
  }
}

/** Takes the entry at `offset`, whose key the part does not name. */
export function claim(claims: Claims | undefined, offset: number, hides = false): void {
  if (!claims) return;
  claims.taken.set(offset, hides);
  claims.needsDistinctKeys = true;
}

function named(kind: Kind): string {
  return kind === "undefined" || kind === "binary"
    ? kind
    : (kind === "integer" ? "an " : "a ") + kind;
}
