// Writes and reads with @fairdatasociety/beeson.

import assert from 'node:assert/strict'
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

import library from '@fairdatasociety/beeson'

import { folder, hex } from './bdsp.js'
import { mapScalars, toJson } from './documents.js'

const { BeeSon, TypeManager } = library
export const { Type } = library

/** The folder of superBeeSon tables, which both sides use. */
export const store = join(folder, 'store')

/** Writes with the library, into an empty store. */
export function libraryWrite(value, types) {
  const beeson = new BeeSon({ typeManager: TypeManager.loadDnaObject(types) })
  beeson.json = value
  rmSync(store, { recursive: true, force: true })
  mkdirSync(store)
  const saveTables = ({ typeManager }) => {
    if (typeManager.superBeeSon) {
      const { swarmAddress, bytes } = typeManager.superBeeSonAttributes()
      writeFileSync(join(store, hex(swarmAddress)), bytes)
    }
    typeManager.typeDefinitions?.forEach(item => saveTables(item.beeSon))
  }
  saveTables(beeson)
  return beeson.serialize()
}

export async function assertLibraryReads(bytes, value) {
  const load = async address => new Uint8Array(readFileSync(join(store, hex(address))))
  const beeson = await BeeSon.deserialize(new Uint8Array(bytes), undefined, load)
  // Fault: it reads `true` as `false`.
  assert.equal(toJson(beeson.json), toJson(mapScalars(value, item => (item === true ? false : item))))
}

/** The library's types for a value, as plain JSON. Fault: it infers nothing for a BigInt in a container. */
export function infer(value) {
  const widen = (types, item) => {
    if (typeof item === 'bigint') types.type = Type.int64
    types.children?.forEach((child, index) => widen(child.typeSpecification, item[child.marker ?? index]))
    return types
  }
  const narrowed = new BeeSon({ json: mapScalars(value, item => (typeof item === 'bigint' ? 0 : item)) })
  return widen(JSON.parse(JSON.stringify(narrowed.typeManager.getDnaObject())), value)
}
