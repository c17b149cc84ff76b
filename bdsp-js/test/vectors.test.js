// The vectors that the Rust runtime passes.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { decode, encode } from "bdsp";

import { fromHex, readLines, refuses, repository, toHex } from "./support.js";

/** Reads the JSON form of docs/json.md. */
function parse(line) {
  const marked = line.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.e+-]*/g, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `{"$big":"${token}"}` : token,
  );
  return JSON.parse(marked, (_, value) => {
    if (value?.$big) return BigInt(value.$big);
    if (value?.$float) return Number(value.$float);
    if (value?.$datetime) return new Date(value.$datetime);
    if (value?.$binary !== undefined) return new Uint8Array(Buffer.from(value.$binary, "base64"));
    return value;
  });
}

const vectors = (name) => readLines(repository(`tests/vectors/bdsp-${name}.jsonl`), parse);

test("what bdspack writes is read, and written again with the specified root", () => {
  const all = vectors("bdspack");
  assert.equal(all.length, 77);
  for (const { name, value, hex } of all) {
    const bytes = fromHex(hex);
    assert.deepEqual(decode(bytes), value, name);
    bytes[0] |= 0x04;
    assert.equal(toHex(encode(value)), toHex(bytes), name);
  }
});

test("the rulings hold", () => {
  const all = vectors("rulings");
  assert.equal(all.length, 19);
  for (const { name, value, hex, canonical } of all) {
    assert.deepEqual(decode(fromHex(hex)), value, name);
    // JavaScript has no `1.0` that is not `1`.
    const expected = name === "whole float stays a float" ? "44050c01610401" : hex;
    if (canonical) assert.equal(toHex(encode(value)), expected, name);
  }
});

test("invalid vectors are refused with the kind, path and offset that Rust gives", () => {
  const snapshot = readFileSync(
    repository(
      "tests/runtime/snapshots/runtime__vectors__invalid_vectors_are_refused_with_cause_and_offset.snap",
    ),
    "utf8",
  ).split("\n");
  const all = vectors("invalid");
  assert.equal(all.length, 21);
  for (const { name, hex } of all) {
    const refusal = snapshot[snapshot.indexOf(name) + 1];
    const [, kind, path = "", offset] = /(\w+)\((?:(\S+): )?.* at byte (\d+)\)$/.exec(refusal);
    refuses(() => decode(fromHex(hex)), { kind, path, offset: Number(offset) });
  }
});
