import { execFile } from 'node:child_process'
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'

const root = fileURLToPath(new URL('../..', import.meta.url))
const INPUTS = [
  'src',
  'codemod',
  'docs',
  'skills',
  'llms.txt',
  'CHANGELOG.md',
  'scripts',
  'package.json',
  'tsconfig.json',
  'tsup.config.ts',
  'README.md',
  'LICENSE',
]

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

/**
 * Makes a user's project outside the checkout, from folders (file URLs) that together hold its
 * sources, its package.json and its lock file, and installs the packed library in it.
 *
 * With `KEEP_PROJECTS` set to a folder, projects are made there and stay, so that the next run
 * installs only the library.
 */
export async function installProject(name, ...sources) {
  const kept = process.env.KEEP_PROJECTS
  const folder = kept ? resolve(kept, name) : mkdtempSync(join(tmpdir(), `freshet-${name}-`))
  mkdirSync(folder, { recursive: true })
  for (const file of readdirSync(folder)) {
    const old = file === 'node_modules' ? 'node_modules/react-freshet' : file
    rmSync(join(folder, old), { recursive: true, force: true })
  }
  for (const source of sources) cpSync(source, folder, { recursive: true })

  /** Runs a program in the project. A failure's message has all that it printed. */
  async function run(command, args, ownEnv) {
    const env = { ...process.env, NODE_ENV: undefined, ...ownEnv }
    try {
      return await promisify(execFile)(command, args, { cwd: folder, env, maxBuffer: Infinity })
    } catch (error) {
      error.message += error.stdout ?? ''
      throw error
    }
  }
  // With a lock file in place, adding the library keeps every other version as it is.
  const quietly = ['--prefer-offline', '--ignore-scripts', '--no-audit', '--no-fund', '--no-save']
  await run('npm', ['install', ...quietly, await packedLibrary()])

  return {
    folder,
    node: (args, env) => run(process.execPath, args, env),
    remove: async () => kept || rm(folder, { recursive: true, force: true }),
  }
}
