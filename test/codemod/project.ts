import { execFile } from 'node:child_process'
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, relative } from 'node:path'
import { promisify } from 'node:util'

const root = join(import.meta.dirname, '../..')

/** The files under a folder, by their relative paths. */
export function filesIn(folder, from = folder) {
  const names = readdirSync(folder).filter((name) => name !== 'node_modules')
  return Object.assign(
    {},
    ...names
      .map((name) => join(folder, name))
      .map((path) =>
        statSync(path).isDirectory()
          ? filesIn(path, from)
          : { [relative(from, path)]: readFileSync(path, 'utf8') },
      ),
  )
}

/** The small app that the tests move. */
export const shop = filesIn(join(import.meta.dirname, 'shop'))

/** Writes files under a folder. */
export function writeFiles(folder, files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    writeFileSync(join(folder, path), text)
  }
}

/**
 * A user's project outside the checkout, with our dependencies for its own. Its react-freshet has
 * the source for types, so that no build is needed.
 */
export function createProject(files) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'freshet-codemod-')))
  const library = join(folder, 'node_modules/react-freshet')
  const exports = { '.': './src/index.ts', './core': './src/core.ts', './*': './src/*/index.ts' }
  const sources = Object.entries(filesIn(join(root, 'src'), root))
  writeFiles(library, { 'package.json': JSON.stringify({ name: 'react-freshet', exports }) })
  writeFiles(library, Object.fromEntries(sources))
  const shared = [
    'ts-morph',
    '@tanstack',
    '@trpc',
    '@types',
    '@standard-schema',
    'react',
    'react-dom',
    'use-sync-external-store',
  ]
  for (const name of shared) {
    symlinkSync(join(root, 'node_modules', name), join(folder, 'node_modules', name), 'junction')
  }
  writeFiles(folder, { 'package.json': '{}', 'tsconfig.json': shop['tsconfig.json'], ...files })
  const run = promisify(execFile)
  const bundle = '--bundle --format=esm --packages=external --outfile=cli.mjs'.split(' ')
  const tool = join(folder, 'node_modules')
  return {
    folder,
    /** Runs the command in a process of its own, where the compiler is faster than under the runner. */
    async migrate(...args) {
      await run(join(root, 'node_modules/.bin/esbuild'), [`${root}/codemod/cli.ts`, ...bundle], {
        cwd: tool,
      })
      return (await run(process.execPath, [`${tool}/cli.mjs`, 'migrate', ...args], { cwd: folder }))
        .stdout
    },
    read: () => filesIn(folder),
    remove: () => rmSync(folder, { recursive: true, force: true }),
  }
}
