// The time for bdsp includes starting the process and reading the file. The time for bmt-js includes neither.

import assert from 'node:assert/strict'
import { randomBytes } from 'node:crypto'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'

import bmt from '@fairdatasociety/bmt-js'

import { bdsp, folder, hex } from './bdsp.js'

const TARGET = 10
const ROUNDS = 3

const mebibytes = Number(process.argv[2])
assert.ok(mebibytes > 0, 'the size is a number of mebibytes')
const data = new Uint8Array(randomBytes(Math.ceil(mebibytes * 2 ** 20)))
writeFileSync(join(folder, 'data'), data)

function timed(addressOfData) {
  const start = performance.now()
  return { address: addressOfData(), seconds: (performance.now() - start) / 1000 }
}

const best = { 'bmt-js': Infinity, bdsp: Infinity }
for (let round = 0; round < ROUNDS; round++) {
  const theirs = timed(() => hex(bmt.makeChunkedFile(data).address()))
  const ours = timed(() => bdsp(['beeson', 'address', 'data']).toString().trim())
  assert.equal(ours.address, theirs.address)
  best['bmt-js'] = Math.min(best['bmt-js'], theirs.seconds)
  best.bdsp = Math.min(best.bdsp, ours.seconds)
}

console.log(`The Swarm address of ${mebibytes} MiB, on one thread, best of ${ROUNDS}, Node ${process.version}`)
for (const [name, seconds] of Object.entries(best)) {
  console.log(`${name.padEnd(6)} ${seconds.toFixed(3).padStart(8)} s ${(mebibytes / seconds).toFixed(1).padStart(8)} MiB/s`)
}
const ratio = best['bmt-js'] / best.bdsp
console.log(`bdsp is ${ratio.toFixed(1)} times as fast; the target is ${TARGET}`)
process.exitCode = ratio >= TARGET ? 0 : 1
