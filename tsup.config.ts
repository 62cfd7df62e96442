import { readdir, readFile, writeFile } from 'node:fs/promises'
import { dirname, resolve } from 'node:path'
import { defineConfig, type Options } from 'tsup'
import manifest from './package.json'
import { internalNames } from './scripts/internal-names.js'

const outDir = process.env.OUT_DIR ?? 'dist'
const folders = Object.keys(manifest.exports)
  .map((path) => path.slice('./'.length))
  .filter((name) => !['', 'core', 'package.json'].includes(name))
const entry: Record<string, string> = {
  index: 'src/index.ts',
  core: 'src/core.ts',
  ...Object.fromEntries(folders.map((name) => [name, `src/${name}/index.ts`])),
}

// A bundler keeps the CommonJS store shim whenever it keeps a file that imports it. As entries,
// these land in files of their own, so that an app with only `useDebounce` pays for nothing else.
const parts = Object.fromEntries(
  ['react', 'react/suspense', 'storage', 'timing'].map((path) => [
    `parts/${path}`,
    `src/${path}/index.ts`,
  ]),
)

const INTERNAL = new RegExp(`^(${internalNames().join('|')})$`)

const library: Options = {
  entry: { ...entry, ...parts },
  outDir,
  format: ['esm', 'cjs'],
  target: 'es2021',
  clean: ['!codemod/**'],
  // Without it each CJS entry would get its own copy of the core and of the React context.
  splitting: true,
  // Internal names are shortened, so a stack trace needs these. They lead to the package's src/.
  sourcemap: true,
  // An app's minifier cannot know which properties are safe to rename.
  esbuildOptions(options) {
    options.mangleProps = INTERNAL
    options.sourcesContent = false
  },
  dts: { entry, compilerOptions: { ignoreDeprecations: '6.0', types: ['node'] } },
  async onSuccess() {
    for (const [name, source] of Object.entries(entry)) {
      // Splitting puts a statement before the directive in CJS, where it then has no effect.
      if (!(await readFile(source, 'utf8')).startsWith("'use client'")) continue
      await rewrite(`${name}.cjs`, (code) => `"use client";${code}`)
    }
    // It also imports chunks for their side effects. They have none, and bundlers warn of it.
    // Their lines stay, empty, so that the source maps hold.
    for (const file of await readdir(outDir, { recursive: true })) {
      // A CJS map names its own file by the path on the machine that built it.
      if (file.endsWith('.cjs.map'))
        await rewrite(file, (map) => map.replaceAll(`${resolve(outDir, dirname(file))}/`, ''))
      if (!file.endsWith('.js') || file.startsWith('codemod')) continue
      await rewrite(file, (code) => code.replace(/^import "[./]+chunk-\w+\.js";$/gm, ''))
    }
  },
}

const codemod: Options = {
  entry: ['codemod/cli.ts'],
  outDir: `${outDir}/codemod`,
  format: 'esm',
  target: 'node20',
  clean: true,
  // The command must start without ts-morph, to say that it is missing.
  splitting: true,
}

export default defineConfig([library, codemod])

async function rewrite(file: string, edit: (code: string) => string): Promise<void> {
  await writeFile(`${outDir}/${file}`, edit(await readFile(`${outDir}/${file}`, 'utf8')))
}
