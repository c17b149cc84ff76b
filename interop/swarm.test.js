// Swarm addresses and proofs against bmt-js.

import assert from 'node:assert/strict'
import test from 'node:test'

import bmt from '@fairdatasociety/bmt-js'

import { bdsp, hex } from './bdsp.js'
import { below, container, isContainer, pick, times, toJson } from './documents.js'
import { infer, libraryWrite } from './library.js'

const CHUNK = 4096
const BRANCHES = 128

test('addresses match', () => {
  const edges = [0, 1, 31, 32, 33, CHUNK - 1, CHUNK, CHUNK + 1, BRANCHES * CHUNK + 1, (BRANCHES + 1) * CHUNK + 1]
  for (const length of [...edges, ...times(20, () => below(10 * CHUNK))]) {
    const data = Uint8Array.from(times(length, () => below(256)))
    const address = bdsp(['beeson', 'address'], data).toString().trim()
    assert.equal(address, hex(bmt.makeChunkedFile(data).address()), `${length} bytes`)
  }
})

/** A random path into `value`, and what is there. */
function someField(value) {
  const keys = isContainer(value) ? Object.keys(value) : []
  if (keys.length === 0) return ['', value]
  const key = pick(keys)
  const [rest, field] = someField(value[key])
  return [`[${Array.isArray(value) ? key : JSON.stringify(key)}]${rest}`, field]
}

/**
 * Merges bmt-js's proofs of single segments, in a file of at most 128 chunks. A sister that lies on the way up from
 * another segment is left out.
 */
function sistersOf(file, segments) {
  const proofs = segments.map(index => bmt.fileInclusionProofBottomUp(file, index).flatMap(up => up.sisterSegments))
  const sisters = new Map()
  segments.forEach((index, which) =>
    proofs[which].forEach((hash, level) => {
      const position = (index >> level) ^ 1
      if (segments.some(other => other >> level === position)) return
      const chunk = level < Math.log2(BRANCHES) ? Math.floor(index / BRANCHES) : BRANCHES
      sisters.set((chunk * 16 + level) * BRANCHES ** 2 + position, hex(hash))
    }),
  )
  return [...sisters].sort(([left], [right]) => left - right).map(([, hash]) => hash)
}

test("a proof for the library's file has bmt-js's hashes, and verifies against bmt-js's address", () => {
  for (const value of times(25, () => ({ a: container(), filler: 'x'.repeat(below(3 * CHUNK)), z: container() }))) {
    const bytes = libraryWrite(value, infer(value))
    const file = bmt.makeChunkedFile(bytes)
    const [path, field] = someField(pick([{ a: value.a }, { z: value.z }]))
    const text = bdsp(['beeson', 'prove', '-', path], bytes)

    const proof = JSON.parse(text)
    const segments = Object.keys(proof.segments).map(Number)
    for (const index of segments) assert.equal(proof.segments[index], hex(bytes.slice(index * 32, index * 32 + 32)))
    assert.deepEqual(proof.sisters, sistersOf(file, segments))

    const verdict = bdsp(['beeson', 'verify', '--address', hex(file.address()), '--path', path], text).toString()
    assert.equal(verdict, `{"path":${JSON.stringify(proof.path)},"value":${toJson(field)}}\n`)
  }
})
