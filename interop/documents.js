// Seeded documents that the JavaScript library can hold.

const CIDS = [
  'bah5acgzaaerukz4jvpg66ajdivtytk6n54asgrlhrgv433ybencwpcnlzxxq',
  'bah5qcgzaaerukz4jvpg66ajdivtytk6n54asgrlhrgv433ybencwpcnlzxxq',
]
export const ASCII = [...'abcxyzABZ_09 "\\']
export const UNICODE = [...ASCII, ...'éß日本Ａ😀']

let state = Number(process.env.SEED ?? 1)

/** A whole number from 0 up to, and without, `limit`. */
export function below(limit) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0
  return Math.floor((state / 2 ** 32) * limit)
}

export const pick = choices => choices[below(choices.length)]
export const oneIn = count => below(count) === 0
export const times = (count, make) => Array.from({ length: count }, make)

const text = (letters, limit) => times(below(limit), () => pick(letters)).join('')

/** The library infers no type for null, and takes int64 only as a BigInt. */
export function scalar() {
  return pick([
    () => oneIn(2),
    () => below(100),
    () => below(2 ** 32) - 2 ** 31,
    () => BigInt.asIntN(64, (BigInt(2 + below(2 ** 32 - 4)) << 32n) + BigInt(below(2 ** 32))),
    () => below(2 ** 20) - 2 ** 19 + pick([0.5, 0.1, 1 / 3]),
    () => text(UNICODE, 50),
    () => pick(CIDS),
  ])()
}

export function container(keyLetters = ASCII, depth = 3) {
  const item = () => (depth > 1 && oneIn(3) ? container(keyLetters, depth - 1) : scalar())
  const count = below(oneIn(8) ? 40 : 7)
  return oneIn(2) ? times(count, item) : Object.fromEntries(times(count, () => [text(keyLetters, 9), item()]))
}

export const isContainer = value => value?.constructor === Object || Array.isArray(value)

/** JSON with sorted keys and exact BigInts, as `bdsp decode` prints it. */
export function toJson(value) {
  if (Array.isArray(value)) return `[${value.map(toJson)}]`
  if (isContainer(value)) {
    return `{${Object.keys(value).sort().map(key => `${JSON.stringify(key)}:${toJson(value[key])}`)}}`
  }
  if (typeof value === 'bigint') return String(value)
  // The library reads a Swarm reference as a CID object.
  return JSON.stringify(value?.asCID ? String(value) : value)
}

export function mapScalars(value, change) {
  if (Array.isArray(value)) return value.map(item => mapScalars(item, change))
  if (!isContainer(value)) return change(value)
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapScalars(item, change)]))
}
