// Runs the `bdsp` command in a temporary folder.

import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'

const binary = resolve(process.env.BDSP)

export const folder = mkdtempSync(join(tmpdir(), 'bdsp-interop-'))
process.on('exit', () => rmSync(folder, { recursive: true }))

/** The standard output of a run. Throws, with the message, if the run fails. */
export function bdsp(args, input) {
  return execFileSync(binary, args, { cwd: folder, input, stdio: 'pipe', maxBuffer: Infinity })
}

export function hex(bytes) {
  return Buffer.from(bytes).toString('hex')
}
