import { readdir, readFile, writeFile } from 'node:fs/promises'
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
  // An app's minifier cannot know which properties are safe to rename.
  esbuildOptions(options) {
    options.mangleProps = INTERNAL
  },
  dts: { entry, compilerOptions: { ignoreDeprecations: '6.0', types: ['node'] } },
  async onSuccess() {
    for (const [name, source] of Object.entries(entry)) {
      // Splitting puts a statement before the directive in CJS, where it then has no effect.
      if (!(await readFile(source, 'utf8')).startsWith("'use client'")) continue
      await rewrite(`${name}.cjs`, (code) => `"use client";${code}`)
    }
    // It also imports chunks for their side effects. They have none, and bundlers warn of it.
    for (const file of await readdir(outDir, { recursive: true })) {
      if (!file.endsWith('.js') || file.startsWith('codemod')) continue
      await rewrite(file, (code) => code.replace(/^import "[./]+chunk-\w+\.js";\n/gm, ''))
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
