// Documents with no schema, and the traps that JavaScript sets for them.

import assert from "node:assert/strict";
import { isUtf8 } from "node:buffer";
import { test } from "node:test";
import { runInNewContext, runInThisContext } from "node:vm";

import { BdspError, decode, encode } from "bdsp";

import { fromHex, nestedLists, refuses, seeded, toHex } from "./support.js";

const again = (value) => decode(encode(value));

test("an integer is a number while that is safe, and takes its narrowest width", () => {
  for (const [value, hex] of [
    [255, "04ff"],
    [256, "050001"],
    [-128, "8480"],
    [-129, "857fff"],
    [-(2 ** 31), "8600000080"],
    [-(2 ** 31) - 1, "87ffffff7fffffffff"],
    [2 ** 32 - 1, "06ffffffff"],
    [2 ** 53 - 1, "07ffffffffffff1f00"],
    [2n ** 53n, "070000000000002000"],
    [2n ** 64n - 1n, "07ffffffffffffffff"],
    [-(2n ** 63n), "870000000000000080"],
  ]) {
    assert.equal(toHex(encode([value])).slice(4), hex);
    assert.equal(toHex(encode([BigInt(value)])).slice(4), hex);
    assert.deepEqual(again([value]), [value]);
  }
  refuses(() => encode({ a: [2n ** 64n] }), { kind: "OutOfRange", path: "a[0]" });
  refuses(() => encode([-(2n ** 63n) - 1n]), { kind: "OutOfRange", path: "[0]" });
});

test("floats keep their values", () => {
  const floats = [-0, 0.1, 2 ** 53, 1e300, NaN, Infinity, -Infinity];
  assert.deepEqual(again(floats), floats);
});

test("a key that objects inherit is a key like any other", () => {
  const value = JSON.parse('{"__proto__": {"admin": true}, "constructor": 1, "toString": 2}');
  const read = again(value);
  assert.deepEqual(Object.entries(read), Object.entries(value));
  assert.equal(Object.getPrototypeOf(read), Object.prototype);
  assert.equal(read.admin, undefined);
});

test("a key that comes twice is refused, as an object would lose one", () => {
  refuses(() => decode(fromHex("4408 0c0161 00 0c0161 01")), { kind: "RepeatedKey", offset: 6 });
});

test("a Map is written in its own order, which an object changes", () => {
  const map = new Map([
    ["b", true],
    ["1", false],
  ]);
  assert.equal(toHex(encode(map)), "44080c0162010c013100");
  refuses(() => encode({ a: new Map([[1, 2]]) }), { kind: "TypeMismatch", path: "a" });
});

test("strings of every length and script come back, with a leading U+FEFF too", () => {
  for (const piece of ["a", "é", "あ", "😀", "\ufeff", "\ufffd", "\0", "a\u07ff\u0800\uffff"]) {
    for (const count of [...Array(100).keys(), 255, 256, 65535, 65536]) {
      const text = piece.repeat(count);
      assert.deepEqual(again({ [text]: text }), { [text]: text });
      assert.ok(Buffer.from(encode([text])).includes(text));
    }
  }
});

test("any bytes are a string exactly if TextDecoder says so", () => {
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  const edges = [0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xdf];
  edges.push(0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5);
  const tails = [[], [0x80], [0xbf], [0xc0], [0x80, 0x80], [0xbf, 0xbf], [0x80, 0x7f]];
  for (const text of edges.flatMap((a) => edges.flatMap((b) => tails.map((c) => [a, b, ...c])))) {
    // What follows the string would complete it.
    const bytes = Uint8Array.of(0x54, text.length + 4, 0x0c, text.length, ...text, 0x84, 0x80);
    if (isUtf8(Uint8Array.from(text))) {
      assert.equal(decode(bytes)[0], decoder.decode(Uint8Array.from(text)));
    } else {
      refuses(() => decode(bytes), { kind: "InvalidUtf8", offset: 2 });
    }
  }
});

test("many strings come back, however they lie among other values", () => {
  const random = seeded(2);
  const text = () =>
    Array.from({ length: random([8, 70, 700][random(3)]) }, () =>
      String.fromCharCode(random(random(200) ? 0x80 : 0x900)),
    ).join("");
  const values = Array.from({ length: 3000 }, () =>
    random(5) ? text() : new Uint8Array(random(400)).fill(0xe9),
  );
  assert.deepEqual(again(values), values);
});

test("keys that are alike are told apart", () => {
  const keys = ["aXbcd", "aYbcd", "Ã©", "é", "ab", "ba"];
  const value = keys.map((key) => ({ [key]: key }));
  assert.deepEqual(again([value, value]), [value, value]);
});

test("half of a surrogate pair is refused", () => {
  for (const text of ["\ud83d", "a\ude00", "\ude00\ud83d", "a".repeat(300) + "\ud83d"]) {
    refuses(() => encode({ a: [1, text] }), { kind: "InvalidUtf8", path: "a[1]" });
    refuses(() => encode({ a: { [text]: 1 } }), { kind: "InvalidUtf8", path: "a" });
  }
});

test("what BDSP cannot hold is refused with its path", () => {
  for (const value of [Symbol(), () => 1, new Set(), new Float32Array(1), /a/, Promise.resolve()]) {
    refuses(() => encode({ a: 1, "b c": [0, { d: value }] }), {
      kind: "TypeMismatch",
      path: '["b c"][1].d',
      offset: undefined,
    });
  }
  refuses(() => encode([new Date(NaN)]), { kind: "OutOfRange", path: "[0]" });
  for (const root of [1, "a", null, new Uint8Array(1), new Date()]) {
    refuses(() => encode(root), { kind: "InvalidRoot", path: "" });
  }
});

test("a datetime that no Date holds is refused", () => {
  assert.deepEqual(again([new Date(8.64e15), new Date(-1)]), [new Date(8.64e15), new Date(-1)]);
  refuses(() => decode(fromHex("5409 9fffffffffffffff7f")), { kind: "OutOfRange", offset: 2 });
});

test("a message shows no control character of the input", () => {
  const bytes = encode({ "\x1b\u202e\x9b": "a" });
  bytes[bytes.length - 1] = 0xff;
  refuses(() => decode(bytes), {
    message: '["\\u001b\\u202e\\u009b"]: a string is not UTF-8 at byte 10',
  });
});

test("input may be a window on a larger buffer, and results never are", () => {
  for (const length of [50, 5000]) {
    const value = { text: "a".repeat(length), binary: Uint8Array.of(1, 2, 3), n: 1.5 };
    const bytes = encode({ ...value, binary: Uint8Array.of(0, 1, 2, 3, 4).subarray(1, 4) });
    assert.equal(bytes.buffer.byteLength, bytes.length);
    assert.deepEqual(decode(bytes.buffer), value);

    for (const Memory of [ArrayBuffer, SharedArrayBuffer]) {
      const large = Buffer.from(new Memory(length + 150)).fill(0xff);
      large.set(bytes, 7);
      const read = decode(large.subarray(7, 7 + bytes.length));
      refuses(() => decode(large.subarray(7, 6 + bytes.length)), { kind: "Truncated" });
      large.fill(0);
      assert.deepEqual(read, value);
    }
  }
  assert.throws(() => decode("4400"), TypeError);
});

test("values of another realm are taken like those of this one", () => {
  const source = '[{ a: [1] }, new Map([["b", new Date(5)]]), Uint8Array.of(1)]';
  assert.deepEqual(encode(runInNewContext(source)), encode(runInThisContext(source)));
  assert.deepEqual(decode(runInNewContext("Uint8Array.of(0x54, 1, 1).buffer")), [true]);
});

test("no call disturbs another: a later one, a failed one, or one from a getter", () => {
  const first = encode(["first"]);
  assert.throws(() => encode([[[Symbol()]]]));
  const outer = encode({
    a: "before",
    get b() {
      return encode(["inner"]);
    },
  });
  assert.deepEqual(decode(first), ["first"]);
  assert.deepEqual(decode(outer), { a: "before", b: encode(["inner"]) });
});

test("documents nest 128 deep and no deeper, in both directions", () => {
  const deepest = decode(nestedLists(128));
  assert.deepEqual(again(deepest), deepest);
  refuses(() => encode([deepest]), { kind: "TooDeep" });
  refuses(() => decode(nestedLists(129)), { kind: "TooDeep", offset: 640 });
  refuses(() => decode(nestedLists(3), { depth: 2 }), { kind: "TooDeep", path: "[0][0]" });
  refuses(() => decode(nestedLists(100_000), { depth: Infinity }), { kind: "TooDeep" });

  const circle = {};
  circle.next = circle;
  refuses(() => encode(circle), { kind: "TooDeep" });
});

test("sizes take one, two or four bytes, around each edge", () => {
  for (const length of [252, 253, 254, 255, 256, 65531, 65532, 65533, 65535, 65536, 9 << 20]) {
    const value = [[new Uint8Array(length).fill(7)], "after"];
    const size = (body) => body + (body < 256 ? 2 : body < 65536 ? 3 : 5);
    assert.equal(encode(value).length, size(size(size(length)) + 7));
    assert.deepEqual(again(value), value);
  }
});

test("damaged input gives a value or a BdspError that points into it", () => {
  const random = seeded(1);
  const sample = encode({
    a: [1, -300, 2n ** 60n, 0.5, null, true, [[], {}]],
    text: { é: "あ".repeat(100), at: new Date(1e12), binary: new Uint8Array(4) },
  });
  let refusals = 0;
  for (let round = 0; round < 20_000; round++) {
    const bytes = sample.slice();
    for (let edits = 1 + random(3); edits; edits--) {
      bytes[random(2) ? random(60) : bytes.length - 1 - random(40)] = random(256);
    }
    try {
      decode(bytes);
    } catch (error) {
      assert.ok(error instanceof BdspError && error.offset <= bytes.length, toHex(bytes));
      refusals++;
    }
  }
  assert.ok(refusals > 5000 && refusals < 20_000);
});
