// Generated TypeScript against generated Rust, on the random schemas of tests/agreement.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { isDeepStrictEqual } from "node:util";

import { BdspError } from "bdsp";

import { fromHex, readLines, repository, toHex } from "./support.js";

const folder = repository("bdsp-js/build/agreement");

/** A value of the wire with nothing lost: `{ bytes }`, and a `number`, `items` or `entries`. */
function parse(bytes, start = 0) {
  const magic = start ? bytes[start] : bytes[0] - 0x20;
  const width = magic < 2 || magic === 0xff ? 0 : 1 << (magic & 3);
  const body = start + 1 + width;
  const end = magic >= 0x0c && magic < 0x80 ? body + bytes.readUIntLE(start + 1, width) : body;
  const value = { magic, bytes: bytes.subarray(start, end), text: `${bytes.subarray(body, end)}` };
  if (magic === 2) value.number = bytes.readFloatLE(start + 1);
  if (magic === 3) value.number = bytes.readDoubleLE(start + 1);
  if ((magic & 0x7c) === 4) {
    const number = BigInt(`0x${toHex(bytes.subarray(start + 1, end).toReversed())}`);
    value.number = Number(magic & 0x80 ? BigInt.asIntN(8 * width, number) : number);
  }
  if (magic >= 0x24 && magic < 0x80) {
    const items = [];
    for (let at = body; at < end; at += items.at(-1).bytes.length) items.push(parse(bytes, at));
    if (magic >= 0x34) value.items = items;
    else value.entries = items.flatMap((key, i) => (i % 2 ? [] : [[key.text, items[i + 1]]]));
  }
  return value;
}

/** The exceptions of docs/typescript.md that explain two outputs. `undefined` is none of them. */
function differences(rust, ours, hasAny) {
  if (rust.bytes.equals(ours.bytes)) return [];
  if (rust.magic === ours.magic && Object.is(rust.number, NaN) && Object.is(ours.number, NaN)) {
    return ["the bits of a NaN"];
  }
  if (hasAny && rust.magic <= 3 && "number" in rust && Object.is(rust.number, ours.number)) {
    return [rust.magic === 2 ? "an f32 under any" : "a whole float under any"];
  }
  if (rust.items && rust.items.length === ours.items?.length) {
    return rust.items.flatMap((item, i) => differences(item, ours.items[i], hasAny));
  }
  if (!rust.entries || !ours.entries) return [undefined];
  const counterpart = (key) => ours.entries.find((entry) => entry[0] === key)?.[1];
  const found = rust.entries.flatMap(([key, value]) => {
    if (counterpart(key)) return differences(value, counterpart(key), hasAny);
    // As a number, it may be the default for which the key is left out.
    return [hasAny && holdsFloat(value) ? "a whole float under any" : undefined];
  });
  const keys = [rust.entries.filter(([key]) => counterpart(key)), ours.entries].map((entries) =>
    entries.map(([key]) => key),
  );
  if (isDeepStrictEqual(...keys)) return found;
  const words = keys.map((all) => all.filter((key) => !/^(0|[1-9]\d*)$/.test(key)));
  const isForced = hasAny && keys[0].length === keys[1].length && isDeepStrictEqual(...words);
  return [...found, isForced ? "the order of integer keys under any" : undefined];
}

function holdsFloat({ magic, items, entries }) {
  return magic === 2 || magic === 3 || (items ?? entries?.flatMap((it) => it[1]))?.some(holdsFloat);
}

/** The exception that lets `error` stand where Rust has none. */
function excuse(error, hasAny) {
  if (error.reason.endsWith("does not fit a Date")) return "a datetime past the range of Date";
  if (hasAny && error.reason.endsWith("comes twice")) return "a repeated key under any";
}

function attempt(action) {
  try {
    return { value: action() };
  } catch (error) {
    if (!(error instanceof BdspError)) throw error;
    return { error };
  }
}

/** How one input ends: an outcome to count, or `undefined` for a disagreement, and a detail. */
function compare({ decodeRoot, encodeRoot }, { input, reads, output }, hasAny) {
  const read = attempt(() => decodeRoot(fromHex(input)));
  if (read.error) return [reads ? excuse(read.error, hasAny) : "refused by both", read.error];
  if (!reads) return [undefined, "Rust refuses it"];
  const { value, error } = attempt(() => encodeRoot(read.value));
  if (error) return [output === null ? "read, and written by neither" : undefined, error];
  if (output === null) return [undefined, "Rust does not write it"];
  if (toHex(value) === output) return ["the same bytes"];
  const found = differences(parse(Buffer.from(output, "hex")), parse(Buffer.from(value)), hasAny);
  const detail = `Rust writes ${output}, and TypeScript ${toHex(value)}`;
  return [found.includes(undefined) ? undefined : found[0], detail];
}

test("TypeScript accepts what Rust accepts, and writes the same bytes", async (t) => {
  const numbers = readdirSync(folder).flatMap((name) => /^\d+(?=\.jsonl$)/.exec(name) ?? []);
  const counts = {};
  const failures = [];
  for (const number of numbers) {
    const module = await import(`../build/agreement/${number}.js`);
    const hasAny = /\bany\b/.test(readFileSync(`${folder}/${number}.bdspschema`, "utf8"));
    const cases = readLines(`${folder}/${number}.jsonl`);
    for (const line of cases.sort((a, b) => a.input.length - b.input.length)) {
      const [outcome, detail] = compare(module, line, hasAny);
      if (!outcome) {
        failures.push(`${folder}/${number}.bdspschema, input ${line.input}: ${detail}`);
        break;
      }
      counts[outcome] = (counts[outcome] ?? 0) + 1;
    }
  }
  t.diagnostic(`${numbers.length} schemas: ${JSON.stringify(counts)}`);
  failures.forEach((failure) => t.diagnostic(failure));
  assert.equal(failures.length, 0);
  assert.ok(counts["the same bytes"] > 1000 && counts["refused by both"] > 1000);
});
