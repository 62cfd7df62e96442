import { readFile, writeFile } from 'node:fs/promises'
import { defineConfig } from 'tsup'
import manifest from './package.json'

const outDir = process.env.OUT_DIR ?? 'dist'
const folders = Object.keys(manifest.exports)
  .map((path) => path.slice('./'.length))
  .filter((name) => !['', 'core', 'package.json'].includes(name))
const entry: Record<string, string> = {
  index: 'src/index.ts',
  core: 'src/core.ts',
  ...Object.fromEntries(folders.map((name) => [name, `src/${name}/index.ts`])),
}

export default defineConfig({
  entry,
  outDir,
  format: ['esm', 'cjs'],
  target: 'es2021',
  clean: true,
  // Without it each CJS entry would get its own copy of the core and of the React context.
  splitting: true,
  dts: { compilerOptions: { ignoreDeprecations: '6.0' } },
  // Splitting puts a statement before the directive in CJS, where it then has no effect.
  async onSuccess() {
    for (const [name, source] of Object.entries(entry)) {
      if (!(await readFile(source, 'utf8')).startsWith("'use client'")) continue
      const file = `${outDir}/${name}.cjs`
      await writeFile(file, `"use client";${await readFile(file, 'utf8')}`)
    }
  },
})
