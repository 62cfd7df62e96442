import { fileURLToPath } from 'node:url'
import ts from 'typescript'
import { expect, test } from 'vitest'

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url))

test("users' declaration files name queries and results with no path into the package", () => {
  const file = pathOf('exported.test-d.ts')
  const program = ts.createProgram([file], {
    strict: true,
    declaration: true,
    emitDeclarationOnly: true,
    skipLibCheck: true,
    types: [],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    paths: {
      'react-freshet': [pathOf('../../src/index.ts')],
      'react-freshet/*': [pathOf('../../src/*/index.ts')],
    },
  })
  let text = ''
  const { diagnostics } = program.emit(program.getSourceFile(file), (_, output) => (text = output))

  expect(
    diagnostics.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n')),
  ).toEqual([])
  // Here TypeScript can reach into src/ for a name. In the built package it could not.
  const packages = /^(react-freshet(\/\w+)?|react-router|@standard-schema\/spec)$/
  const imports = [...text.matchAll(/import\("(.+?)"\)\.(\w+)/g)]
  expect(imports.filter(([, from]) => !packages.test(from)).map(([whole]) => whole)).toEqual([])
  expect(text).toContain('Typed<User>')
}, 60_000)
