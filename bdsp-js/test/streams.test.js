import assert from "node:assert/strict";
import { test } from "node:test";

import { encode, readRecords, recordEncoder } from "bdsp";

import { decodePaging, encodePaging } from "../build/everything.js";
import { fromHex, nestedLists } from "./support.js";

const records = [{ a: 1 }, [], { text: "x".repeat(300) }, [new Uint8Array(70_000)], { last: true }];
const whole = Buffer.concat(records.map((record) => encode(record)));

/** Gives `bytes` in chunks of `size`, all in the same memory. */
function chunked(bytes, size) {
  const memory = new Uint8Array(size);
  let at = 0;
  const pull = (controller) => {
    const chunk = bytes.subarray(at, (at += size));
    memory.set(chunk);
    if (chunk.length) controller.enqueue(memory.subarray(0, chunk.length));
    else controller.close();
  };
  return new ReadableStream({ pull }, { highWaterMark: 0 });
}

/** The records that were read, and the error that ended them. */
async function drain(...parameters) {
  const read = [];
  try {
    for await (const record of readRecords(...parameters)) read.push(record);
    return { read };
  } catch (error) {
    return { read, error };
  }
}

test("records are read wherever the chunks end", async () => {
  for (const size of [3, 7, 256, 4096, whole.length]) {
    assert.deepEqual(await drain(chunked(whole, size)), { read: records });
  }
  assert.deepEqual(await drain(chunked(whole.subarray(0, 9), 1)), { read: records.slice(0, 2) });
  assert.deepEqual(await drain(chunked(new Uint8Array(), 1)), { read: [] });
});

test("a stream that ends inside a record gives those before it, and then names it", async () => {
  for (const end of [10, 11, 12, 100]) {
    const { read, error } = await drain(chunked(whole.subarray(0, end), 1000));
    assert.deepEqual(read, records.slice(0, 2));
    assert.deepEqual([error.kind, error.record, error.offset], ["Truncated", 3, 9]);
  }
});

test("an error has the record, the path, and the offset in the stream", async () => {
  const bytes = Buffer.concat([encode({ page: 1 }), encode({ page: "two" })]);
  const { read, error } = await drain(chunked(bytes, 1000), decodePaging);
  assert.deepEqual(read, [{ page: 1, size: 20 }]);
  assert.equal(error.message, "record 2: page: expected an integer, found a string at byte 18");
});

test("limits hold for each record, and an announced size takes no memory", async () => {
  const kind = async (bytes, limits) =>
    (await drain(chunked(bytes, 1000), undefined, limits)).error?.kind;
  assert.equal(await kind(fromHex("46 fcffff0f")), "TooLarge");
  assert.equal(await kind(fromHex("5401ff"), { recordLength: 2 }), "TooLarge");
  assert.equal(await kind(fromHex("5401ff 5401ff"), { recordLength: 3 }), undefined);
  assert.equal(await kind(nestedLists(3), { depth: 2 }), "TooDeep");
  assert.equal(await kind(fromHex("4400 24")), "InvalidRoot");

  const before = process.memoryUsage().arrayBuffers;
  assert.equal(await kind(fromHex("46 fbffff0f 0c")), "Truncated");
  assert.ok(process.memoryUsage().arrayBuffers - before < 1 << 20);
});

test("a record is given before the next arrives, and leaving the loop cancels the source", async () => {
  let isCancelled = false;
  const source = new ReadableStream({
    start: (controller) => controller.enqueue(encode([1])),
    cancel: () => void (isCancelled = true),
  });
  for await (const record of readRecords(source)) {
    assert.deepEqual(record, [1]);
    break;
  }
  assert.ok(isCancelled && !source.locked);
});

test("the error of a source comes through as it is", async () => {
  const error = new Error("the connection broke");
  const source = new ReadableStream({ pull: (controller) => controller.error(error) });
  assert.equal((await drain(source)).error, error);
});

test("written records are read back, up to one that is refused", async () => {
  const written = (values, encoder) => ReadableStream.from(values).pipeThrough(encoder);
  assert.deepEqual(await drain(written(records, recordEncoder())), { read: records });

  const pages = [1, 2, -3].map((page) => ({ page, size: 1 }));
  const { read, error } = await drain(written(pages, recordEncoder(encodePaging)));
  assert.deepEqual(read, pages.slice(0, 2));
  assert.deepEqual([error.kind, error.record, error.path], ["OutOfRange", 3, "page"]);
});
