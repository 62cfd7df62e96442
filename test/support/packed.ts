import { execFile } from 'node:child_process'
import { cpSync, mkdtempSync, readdirSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'

const root = fileURLToPath(new URL('../..', import.meta.url))
const INPUTS = ['src', 'package.json', 'tsconfig.json', 'tsup.config.ts', 'README.md', 'LICENSE']

/** The path of the library's tarball: the one in `PACKED_LIBRARY`, else one packed now. */
export async function packedLibrary() {
  if (process.env.PACKED_LIBRARY) return resolve(process.env.PACKED_LIBRARY)

  // Packing rebuilds dist/, so test files that run side by side each need a copy.
  const folder = mkdtempSync(join(tmpdir(), 'freshet-pack-'))
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }))
  for (const input of INPUTS) cpSync(join(root, input), join(folder, input), { recursive: true })
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction')
  await promisify(execFile)('npm', ['pack'], { cwd: folder })
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tgz')),
  )
}
