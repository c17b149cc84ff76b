// BeeSon 0.1 in both directions. Each known fault of the library is named where a check steps around it.

import assert from 'node:assert/strict'
import { rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import test from 'node:test'

import { bdsp, folder, hex } from './bdsp.js'
import { ASCII, UNICODE, below, container, oneIn, scalar, times, toJson } from './documents.js'
import { Type, assertLibraryReads, infer, libraryWrite, store } from './library.js'

function encode(value, types) {
  if (types) writeFileSync(join(folder, 'types.json'), JSON.stringify(types))
  const declared = types ? ['--types', 'types.json', '--store', store] : []
  return bdsp(['encode', '--format', 'beeson', ...declared], toJson(value))
}

const decode = bytes => bdsp(['decode', '--format', 'beeson', '--store', store], bytes).toString().trimEnd()
const typesOf = bytes => JSON.parse(bdsp(['beeson', 'types', '--store', store], bytes))

/**
 * Changes inferred types at random, calling `changeContainer` on each container. It leaves it to `bdsp` to work out the
 * containers' sizes.
 */
function declare(types, value, changeContainer, parents = []) {
  changeContainer(types, parents)
  types.children.forEach((child, index) => {
    const spec = child.typeSpecification
    const item = value[child.marker ?? index]
    if (spec.children) {
      delete child.segmentLength
      declare(spec, item, changeContainer, [...parents, types])
    } else if (spec.type === Type.string) {
      child.segmentLength += below(3)
    } else if (spec.type === Type.int32 && item >= 0 && item < 128) {
      // Faults: it cannot write uint8, and reads int8 as unsigned.
      spec.type = oneIn(2) ? Type.int8 : Type.int16
    } else if (spec.type === Type.float64 && Math.fround(item) === item) {
      spec.type = Type.float32
    }
  })
  return types
}

function makeNullable(types) {
  types.type = types.type === Type.array ? Type.nullableArray : Type.nullableObject
  types.children.forEach(child => (child.nullable = oneIn(2)))
}

/** A copy of `value` in which some of the items that may be null are. */
function withNulls(value, types) {
  if (!types.children) return value
  const copy = Array.isArray(value) ? [] : {}
  types.children.forEach((child, index) => {
    const key = child.marker ?? index
    copy[key] = child.nullable && oneIn(2) ? null : withNulls(value[key], child.typeSpecification)
  })
  return copy
}

test('inferred types give the same bytes and the same type JSON', async () => {
  const long = times(700, scalar)
  for (const value of [...times(20, scalar), ...times(40, () => container()), long]) {
    const bytes = libraryWrite(value, infer(value))
    assert.equal(hex(encode(value)), hex(bytes))
    assert.equal(decode(bytes), toJson(value))
    assert.deepEqual(typesOf(bytes), infer(value))
    await assertLibraryReads(bytes, value)
  }
})

test('keys outside ASCII are read by both sides', async () => {
  for (const value of times(30, () => container(UNICODE))) {
    // Fault: it writes key lengths in UTF-16 units, so the bytes differ.
    assert.equal(decode(libraryWrite(value, infer(value))), toJson(value))
    await assertLibraryReads(encode(value), value)
  }
})

/** Checks that both sides write the same file under random types, and that `bdsp` reads the library's. */
function assertSameFile(changeContainer) {
  const full = container(ASCII, 4)
  const types = typesOf(encode(full, declare(infer(full), full, changeContainer)))
  const value = withNulls(full, types)

  const bytes = libraryWrite(value, types)
  assert.equal(decode(bytes), toJson(value))
  rmSync(store, { recursive: true })
  assert.equal(hex(encode(value, types)), hex(bytes))
  return { bytes, value }
}

test('declared types, nullable objects and superBeeSon give the same bytes', () => {
  times(30, () =>
    assertSameFile(types => {
      if (types.type === Type.object && oneIn(2)) makeNullable(types)
      types.superBeeSon = oneIn(3)
    }),
  )
})

test('the library reads declared types, with the tables that bdsp stores', async () => {
  for (let round = 0; round < 30; round++) {
    const { bytes, value } = assertSameFile((types, parents) => {
      // Faults: it cannot read a stored table under a nullable object or below a nested container that is inline, nor a
      // nested nullable container that is inline.
      const reachable = parents.at(-1)?.type !== Type.nullableObject && parents.slice(1).every(up => up.superBeeSon)
      types.superBeeSon = reachable && oneIn(2)
      if (types.type === Type.object && (types.superBeeSon || parents.length === 0) && oneIn(2)) makeNullable(types)
    })
    await assertLibraryReads(bytes, value)
  }
})

test('nullable arrays are read by both sides', async () => {
  for (const count of [...times(40, (_, index) => index), 255, 256, 257, 600]) {
    // Fault: it may write a surplus segment, after which a null in front cannot always be told from a boolean, a string
    // or a reference. A number first keeps the two apart.
    const full = times(count, (_, index) => (index === 0 ? 1 + below(99) : scalar()))
    const types = infer(full)
    makeNullable(types)
    types.superBeeSon = oneIn(4)
    const value = withNulls(full, types)
    assert.equal(decode(libraryWrite(value, types)), toJson(value))
    await assertLibraryReads(encode(value, types), value)
  }
})

test('the library reads the nulls that bdsp infers', async () => {
  for (const value of times(30, () => container())) {
    // Only at the root, for the fault above.
    for (const key of Object.keys(value)) if (oneIn(3)) value[key] = null
    await assertLibraryReads(encode(value), value)
  }
})
