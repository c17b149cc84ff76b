// Runs the `main` of a program built for wasm32-unknown-unknown. A panic is thrown as a trap.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";

// The panic's own frames would otherwise crowd out the check that failed.
Error.stackTraceLimit = 50;

const { instance } = await WebAssembly.instantiate(await readFile(process.argv[2]));
assert.equal(instance.exports.main(0, 0), 0);
console.log(`The round trips pass under Node ${process.version}`);
