// Races every codec on each JSON file that is given, and prints the tables of docs/typescript.md.

import { statSync } from "node:fs";
import { cpus } from "node:os";
import { basename } from "node:path";

import { codecsFor, hasNativeParts } from "./codecs.js";

const ROUNDS = Number(process.env.ROUNDS ?? 15);
/** One timing covers about this many bytes of JSON, and at least `MIN_CALLS` calls. */
const BYTES = 4e6;
const MIN_CALLS = 10;
const WARM_UP_ROUNDS = 3;

/** Milliseconds. On a busy machine `CLOCK=cpu` is steadier, and it counts the collector's threads. */
function now() {
  if (process.env.CLOCK !== "cpu") return performance.now();
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The mean of some calls in a row, so that it includes collecting their garbage. */
function time(action, calls) {
  const start = now();
  for (let call = 0; call < calls; call++) globalThis.sink = action();
  return (now() - start) / calls;
}

const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];
const geometricMean = (ratios) => ratios.reduce((a, b) => a * b) ** (1 / ratios.length);

const files = process.argv.slice(2);

// All are warmed up before any is timed, so each library has seen every shape, as in a program.
const races = [];
for (const file of files) {
  const codecs = await codecsFor(file);
  const calls = Math.max(MIN_CALLS, Math.round(BYTES / statSync(file).size));
  const entries = codecs.map(({ name, isRival, encode, decode }) => {
    if (!encode) return { name };
    const bytes = Buffer.from(encode());
    const actions = { encode, decode: () => decode(bytes) };
    for (const action of Object.values(actions)) time(action, WARM_UP_ROUNDS * calls);
    return { name, isRival, size: bytes.length, calls, actions, encode: [], decode: [] };
  });
  races.push(entries);
}
for (let round = 0; round < ROUNDS; round++) {
  for (const entry of races.flat().filter((it) => it.actions)) {
    for (const way of ["encode", "decode"]) entry[way].push(time(entry.actions[way], entry.calls));
  }
}

const row = (cells) => console.log(`| ${cells.join(" | ")} |`);
function table(title, cell, last) {
  console.log();
  row([title, ...files.map((file) => `\`${basename(file)}\``), ...(last ? ["Lead"] : [])]);
  console.log(`|---|${"--:|".repeat(files.length + (last ? 1 : 0))}`);
  races[0].forEach(({ name }, codec) => {
    const all = races.map((entries) => entries[codec]);
    const cells = all.map((entry) => (entry.actions ? cell(entry) : "–"));
    if (last) cells.push(all.every((entry) => entry.actions) ? last(codec) : "–");
    row([name, ...cells]);
  });
}

console.log(`Node ${process.version}, ${cpus()[0].model}; the median of ${ROUNDS} rounds.`);
console.log(`The native parts of msgpackr and cbor-x are ${hasNativeParts ? "on" : "OFF"}.`);
console.log(
  "Lead: the geometric mean against the fastest of JSON, msgpackr and cbor-x on each file.",
);
for (const way of ["encode", "decode"]) {
  const best = (entries) =>
    Math.min(...entries.filter((it) => it.isRival).map((it) => median(it[way])));
  const lead = (codec) => geometricMean(races.map((all) => best(all) / median(all[codec][way])));
  table(
    `To ${way}, ms`,
    (entry) => median(entry[way]).toPrecision(3),
    (codec) => lead(codec).toFixed(2),
  );
}
table("Size, kB", (entry) => Math.round(entry.size / 1000));
