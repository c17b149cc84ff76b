import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

import { BdspError } from "bdsp";

/** A path in the repository. */
export const repository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const fromHex = (text) => new Uint8Array(Buffer.from(text.replaceAll(" ", ""), "hex"));
export const toHex = (bytes) => Buffer.from(bytes).toString("hex");

export function readLines(path, reviver) {
  const lines = readFileSync(path, "utf8").split("\n");
  return lines.filter(Boolean).map((line) => reviver?.(line) ?? JSON.parse(line));
}

/** Asserts that `action` throws a `BdspError` with these properties. */
export function refuses(action, properties) {
  assert.throws(action, BdspError);
  assert.throws(action, properties);
}

/** A document around `body`, with a size of four bytes. */
export function document(magic, ...body) {
  const bytes = Buffer.concat([Buffer.alloc(5), ...body]);
  bytes[0] = magic + 2;
  bytes.writeUInt32LE(bytes.length - 5, 1);
  return bytes;
}

/** A root list with lists inside it, `depth` in all. */
export function nestedLists(depth) {
  const bytes = Buffer.alloc(5 * depth);
  for (let level = 0; level < depth; level++) {
    bytes[5 * level] = level ? 0x36 : 0x56;
    bytes.writeUInt32LE(5 * (depth - level - 1), 5 * level + 1);
  }
  return bytes;
}

/** Gives whole numbers under a bound, the same ones for the same seed. */
export function seeded(seed) {
  return (bound) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * bound);
  };
}
