// Generated code, where JavaScript has traps that random schemas do not reach.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { decode, encode } from "bdsp";

import * as everything from "../build/everything.js";
import * as fresh from "../build/fresh.js";
import * as golden from "../build/golden.js";
import * as js from "../build/javascript.js";
import * as mixed from "../build/mixed.js";
import * as numbers from "../build/numbers.js";
import { fromHex, refuses, repository, toHex } from "./support.js";

const file = { id: 1n, title: "a", tags: new Map(), createdAt: new Date(0) };
const keysOf = (bytes) => Object.keys(decode(bytes));

test("committed code and fresh code read and write the golden file of Rust", () => {
  const bytes = readFileSync(repository("tests/golden/code/everything.bdsp"));
  for (const { decodeEverything, encodeEverything } of [golden, fresh]) {
    const value = decodeEverything(bytes);
    assert.equal(toHex(encodeEverything(value)), toHex(bytes));
    assert.equal(value.file.parent.id, 1n);
    assert.deepEqual(value.events[2], { type: "Resized", value: [640, 48] });
    assert.deepEqual(value.keys.byLevel, new Map([["High", 3]]));
    assert.deepEqual(value.query.paging, { page: 1, size: 5 });
    assert.deepEqual(value.open, ["Known", "Later"]);
  }
});

test("committed code for sets, adjacent tags and untagged variants reads and writes its file", () => {
  const bytes = readFileSync(repository("tests/golden/code/mixed.bdsp"));
  const value = {
    replies: [{ t: "Done" }, { t: "Count", c: 2 }, { t: "Named", c: { name: "a" } }],
    mixed: [{ type: "Unit" }, { type: "Span", value: { from: 1 } }, null],
    names: new Set(["b", "a"]),
    limit: mixed.LIMIT,
    constructor: "c",
    steps: [1],
    stamp: { at: 5 },
    shared: { side: { type: "Left", value: 1 }, rest: new Map([["more", true]]) },
  };
  assert.deepEqual(mixed.decodeRoot(bytes), value);
  assert.equal(toHex(mixed.encodeRoot(value)), toHex(bytes));
});

test("a value of the wrong type or range is refused with its path", () => {
  const valid = fresh.decodeEverything(
    readFileSync(repository("tests/golden/code/everything.bdsp")),
  );
  const cases = {
    a: [1, null],
    b: [256, -1, 1.5, NaN, "1", 1n],
    e: [-1n, 2n ** 64n, 1],
    h: [2 ** 31, -(2 ** 31) - 1, Infinity],
    i: [2n ** 63n, -(2n ** 63n) - 1n, "1"],
    j: [2n ** 64n, -(2n ** 63n) - 1n, 1],
    k: [1e39, "1"],
    l: [undefined, 1n],
    m: [1, "\ud800", new String("a")],
    n: [[1], new Uint16Array(1)],
    o: [0, new Date(NaN)],
    p: [Symbol()],
    q: [0],
  };
  for (const [key, values] of Object.entries(cases)) {
    for (const value of values) {
      const primitives = { ...valid.primitives, [key]: value };
      refuses(() => fresh.encodeEverything({ ...valid, primitives }), {
        path: `primitives.${key}`,
      });
    }
  }
  for (const [change, kind, path] of [
    [{ file: [] }, "TypeMismatch", "file"],
    [{ file: { ...file, tags: {} } }, "TypeMismatch", "file.tags"],
    [{ file: { ...file, tags: new Map([["a", [1]]]) } }, "TypeMismatch", "file.tags.a[0]"],
    [{ events: [{ type: "Ping" }, { type: "Pong" }] }, "UnknownVariant", "events[1]"],
    [{ events: [{ type: "Resized", value: [1] }] }, "WrongLength", "events[0].Resized"],
    [{ smalls: ["C"] }, "UnknownVariant", "smalls[0]"],
    [{ shapes: [{ type: "Stored", value: null }] }, "TypeMismatch", "shapes[0]"],
    [{ query: { text: "", extra: new Map([["page", 1]]) } }, "RepeatedKey", "query"],
  ]) {
    refuses(() => fresh.encodeEverything({ ...valid, ...change }), { kind, path });
  }
});

test("64-bit integers take their narrowest width", () => {
  const edges = [0n, 8n, 16n, 31n, 32n, 53n, 63n].flatMap((bits) => [2n ** bits, 2n ** bits - 1n]);
  for (const number of [...edges, ...edges.map((edge) => -edge), 2n ** 64n - 1n]) {
    if (number >= 0n) {
      const bytes = js.encodeWide({ id: number, byId: new Map() });
      assert.deepEqual(bytes, encode({ id: number, byId: {} }));
      assert.equal(js.decodeWide(bytes).id, number);
    }
    if (number < 2n ** 63n) {
      const value = { texts: new Set(), numbers: new Set([number]), sizes: new Set() };
      assert.deepEqual(js.decodeSets(js.encodeSets(value)), value);
      assert.deepEqual(js.encodeSets(value), encode({ texts: [], numbers: [number], sizes: [] }));
    }
  }
});

test("as numbers, 64-bit integers are exact or refused", () => {
  const value = { id: 2 ** 53 - 1, byId: new Map([[1 - 2 ** 53, null]]) };
  assert.deepEqual(numbers.decodeWide(numbers.encodeWide(value)), value);
  refuses(() => numbers.encodeWide({ ...value, id: 2 ** 53 }), { kind: "OutOfRange", path: "id" });
  for (const read of [
    { id: 2n ** 53n + 1n },
    { id: 1, byId: { "9007199254740993": null } },
    // The variant for floats would round it.
    { id: 1, byId: { 1: 2n ** 53n + 1n } },
  ]) {
    refuses(() => numbers.decodeWide(encode(read)), { kind: "OutOfRange" });
  }
});

test("keys that objects inherit are fields like any other", () => {
  assert.deepEqual(Object.values(decode(js.encodeInherited({}))), new Array(6).fill(null));
  const read = js.decodeInherited(encode(JSON.parse('{"__proto__": {"admin": true}}')));
  assert.equal(read.admin, undefined);
  assert.deepEqual(Object.getOwnPropertyDescriptor(read, "__proto__").value, { admin: true });
  const tagged = JSON.parse('{"__proto__": "A", "x": 1}');
  assert.deepEqual(js.decodePrototype(js.encodePrototype(tagged)), tagged);
});

test("maps and sets are written in the order of Rust", () => {
  const texts = ["", "a", "ab", "é", "\ue000", "\ufffd", "😀", "😀a"];
  const sizes = ["large", "small", "a", "b"];
  for (const arrange of [(all) => all, (all) => all.toReversed(), (all) => all.toSorted()]) {
    const sets = { texts, numbers: [-10n, 2n, 10n], sizes };
    const value = Object.entries(sets).map(([key, all]) => [key, new Set(arrange(all))]);
    assert.deepEqual(js.encodeSets(Object.fromEntries(value)), encode(sets));

    const entries = (all) => new Map(all.map((text) => [text, text.length]));
    const bytes = js.encodeMap({ map: entries(arrange(texts)), set: new Set() });
    assert.deepEqual(bytes, encode({ map: entries(texts), set: [] }));
  }
});

test("no two results share a default", () => {
  js.decodeMap(encode({})).map.clear();
  assert.deepEqual(js.decodeMap(encode({})).map, new Map([["a", 1]]));
});

test("a missing property, null and a value stay apart", () => {
  for (const value of [{ b: 1 }, { a: null, b: null }, { a: 2, b: 3 }]) {
    assert.deepEqual(js.decodeTwice(js.encodeTwice(value)), value);
  }
  refuses(() => js.encodeTwice({}), { kind: "AmbiguousOption", path: "b" });
});

test("keys are found in any order, with any left out, beside any other", () => {
  const keys = ["a", "bb", "ccccc", "dddddd", "e".repeat(22), "\0".repeat(8)];
  const nothing = Object.fromEntries(keys.map((key) => [key, null]));
  // Each differs from a key in one byte.
  const others = keys
    .slice(0, 5)
    .flatMap((key) =>
      [...key].map((_, at) => at).map((at) => `${key.slice(0, at)}x${key.slice(at + 1)}`),
    );
  for (let chosen = 0; chosen < 1 << keys.length; chosen++) {
    const entries = keys.flatMap((key, bit) => (chosen & (1 << bit) ? [[key, bit]] : []));
    const expected = { ...nothing, ...Object.fromEntries(entries) };
    assert.deepEqual(js.encodeSparse(expected), encode(new Map(entries)));
    const inputs = [entries, entries.toReversed()];
    for (const other of others) inputs.push(entries.toSpliced(chosen % 3, 0, [other, "?"]));
    for (const input of inputs) assert.deepEqual(js.decodeSparse(encode(new Map(input))), expected);
  }
  for (const hex of [
    "440c 0c026262 0401 0c026262 0402",
    "4410 0c0161 0401 0c026262 0402 0c0161 0403",
  ]) {
    refuses(() => js.decodeSparse(fromHex(hex)), { kind: "RepeatedKey" });
  }
  // As a double, this is the negative of the last key.
  refuses(() => js.decodeSparse(fromHex("440c 0c08 0000000000000080 0401")), {
    kind: "InvalidUtf8",
  });
});

test("flattened structs keep their aliases, defaults and refusals", () => {
  const letter = { to: "a", signed: { stamp: { at: 1, by: null }, signature: "s" }, pages: 2 };
  assert.deepEqual(keysOf(js.encodeLetter(letter)), ["to", "at", "signature", "pages"]);
  assert.deepEqual(js.decodeLetter(js.encodeLetter(letter)), letter);
  assert.deepEqual(js.decodeLetter(encode({ pages: 2, sig: "s", at: 1, to: "a" })), letter);
  refuses(() => js.decodeLetter(encode({ to: "a", pages: 2 })), { kind: "MissingKey" });
  refuses(() => js.decodeLetter(encode({ to: "a", at: 1, pages: 2, x: 1 })), {
    kind: "UnknownKey",
  });
});

test("nested untagged enums are not tried exponentially often", () => {
  let value = null;
  for (let depth = 0; depth < 100; depth++) value = { next: value, c: 1 };
  assert.deepEqual(js.encodeRetried(js.decodeRetried(encode(value))), encode(value));
});

test("a recursive type nests no deeper than any document", () => {
  const circle = { ...file };
  circle.parent = circle;
  refuses(() => everything.encodeFile(circle), { kind: "TooDeep" });
  const bytes = everything.encodeFile({ ...file, parent: file });
  refuses(() => everything.decodeFile(bytes, { depth: 2 }), {
    kind: "TooDeep",
    path: "parent.tags",
  });
});
