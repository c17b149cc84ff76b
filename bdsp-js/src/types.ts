/** What a document holds where no schema says more. BDSP's undefined is `null`. */
export type Value =
  | null
  | boolean
  | number
  | bigint
  | string
  | Uint8Array
  | Date
  | Value[]
  | { [key: string]: Value };

/** A `Uint8Array` with a buffer of its own, spelled so that `fetch` takes it in any TypeScript. */
export type Bytes = ReturnType<Uint8Array["slice"]>;

/** How much a reader accepts before it refuses the input. */
export interface Limits {
  /** How many documents may be open at once. The root counts as one. The default is 128. */
  depth?: number | undefined;
  /** The most bytes that one record of a stream may take. The default is 256 MiB. */
  recordLength?: number | undefined;
}
