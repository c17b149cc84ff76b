// Races every codec on each JSON file that is given, and prints tables of times and sizes.

import { statSync } from "node:fs";
import { cpus } from "node:os";
import { basename } from "node:path";

import { codecsFor, hasNativeParts } from "./codecs.js";

const ROUNDS = Number(process.env.ROUNDS ?? 15);
const WARM_UP_ROUNDS = 3;
/** A round covers about this many bytes of JSON, in at least `MIN_CALLS` calls. */
const BYTES = 4e6;
const MIN_CALLS = 10;
const WAYS = ["encode", "decode"];

/** Milliseconds for each of some calls in a row. */
function time(action, calls) {
  return Array.from({ length: calls }, () => {
    const start = performance.now();
    globalThis.sink = action();
    return performance.now() - start;
  });
}

const mean = (times) => times.reduce((a, b) => a + b) / times.length;
const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];
const geometricMean = (ratios) => ratios.reduce((a, b) => a * b) ** (1 / ratios.length);

/** The mean of a round includes collecting its garbage. The best call is steady on a busy machine. */
const MEASURES = {
  "median round": (rounds) => median(rounds.map(mean)),
  "best call": (rounds) => rounds.flat().reduce((a, b) => Math.min(a, b)),
};

const files = process.argv.slice(2);

// All are warmed up before any is timed, so each library has seen every shape, as in a program.
const races = [];
for (const file of files) {
  const calls = Math.max(MIN_CALLS, Math.round(BYTES / statSync(file).size));
  const entries = (await codecsFor(file)).map(({ name, isRival, encode, decode }) => {
    if (!encode) return { name };
    const bytes = Buffer.from(encode());
    const actions = { encode, decode: () => decode(bytes) };
    for (const way of WAYS) time(actions[way], WARM_UP_ROUNDS * calls);
    return { name, isRival, size: bytes.length, calls, actions, encode: [], decode: [] };
  });
  races.push(entries);
}
for (let round = 0; round < ROUNDS; round++) {
  // A codec pays for the garbage of the one before it, so no order comes twice.
  const turns = races
    .flat()
    .flatMap((entry) => (entry.actions ? WAYS.map((way) => [Math.random(), entry, way]) : []));
  for (const [, entry, way] of turns.sort((a, b) => a[0] - b[0])) {
    entry[way].push(time(entry.actions[way], entry.calls));
  }
}

const row = (cells) => console.log(`| ${cells.join(" | ")} |`);
function table(title, cell, lead) {
  console.log();
  row([title, ...files.map((file) => `\`${basename(file)}\``), ...(lead ? ["Lead"] : [])]);
  console.log(`|---|${"--:|".repeat(files.length + (lead ? 1 : 0))}`);
  races[0].forEach(({ name }, codec) => {
    const all = races.map((entries) => entries[codec]);
    const cells = all.map((entry) => (entry.actions ? cell(entry) : "–"));
    if (lead) cells.push(all.every((entry) => entry.actions) ? lead(codec).toFixed(2) : "–");
    row([name, ...cells]);
  });
}

console.log(`Node ${process.version}, ${cpus()[0].model}, ${ROUNDS} rounds.
The native parts of msgpackr and cbor-x are ${hasNativeParts ? "on" : "OFF"}.
Lead: the geometric mean against the fastest of JSON, msgpackr and cbor-x on each file.`);
for (const [name, measure] of Object.entries(MEASURES)) {
  for (const way of WAYS) {
    const taken = (entry) => measure(entry[way]);
    const rival = (entries) => Math.min(...entries.filter((it) => it.isRival).map(taken));
    table(
      `To ${way}, ms, ${name}`,
      (entry) => taken(entry).toPrecision(3),
      (codec) => geometricMean(races.map((entries) => rival(entries) / taken(entries[codec]))),
    );
  }
}
table("Size, kB", (entry) => Math.round(entry.size / 1000));
