// Compares the built package's public API with test/api-report.txt, so that a break shows in
// review, and checks that docs/reference.md names every export. `--write` accepts the API as it is.
import { readFileSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import ts from 'typescript'

const pathOf = (relative) => fileURLToPath(new URL(`../${relative}`, import.meta.url))
const manifest = JSON.parse(readFileSync(pathOf('package.json'), 'utf8'))
const entries = Object.entries(manifest.exports)
  .filter(([, targets]) => targets.import)
  .map(([path, targets]) => [manifest.name + path.slice(1), pathOf(targets.import.types)])

const program = ts.createProgram(
  entries.map(([, file]) => file),
  { moduleResolution: ts.ModuleResolutionKind.Bundler, module: ts.ModuleKind.ESNext, types: [] },
)
const checker = program.getTypeChecker()
const printer = ts.createPrinter({ removeComments: true })
const resolve = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol

/** The text of each declaration that an export is made of, exported itself or not. */
const declarations = new Map()
function collect(symbol) {
  const statements = (symbol.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter((node) => node.parent && ts.isSourceFile(node.parent))
    .filter((node) => node.parent.fileName.startsWith(pathOf('dist')))
  if (!statements.length || declarations.has(symbol)) return
  const print = (node) => printer.printNode(ts.EmitHint.Unspecified, node, node.parent)
  declarations.set(symbol, statements.map(print).join('\n'))
  const visit = (node) => {
    const used = ts.isIdentifier(node) && checker.getSymbolAtLocation(node)
    if (used) collect(resolve(used))
    ts.forEachChild(node, visit)
  }
  statements.forEach(visit)
}

const reference = readFileSync(pathOf('docs/reference.md'), 'utf8')
const undocumented = new Set()
const lists = entries.map(([name, file]) => {
  const exported = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(file)),
  )
  const lines = exported.map((symbol) => {
    collect(resolve(symbol))
    if (!new RegExp(`\`${symbol.name}\\b`).test(reference)) undocumented.add(symbol.name)
    return `  ${resolve(symbol).flags & ts.SymbolFlags.Value ? '' : 'type '}${symbol.name}`
  })
  return [name, ...lines.sort()].join('\n')
})
const report = `${[...lists, ...[...declarations.values()].sort()].join('\n\n')}\n`

const file = pathOf('test/api-report.txt')
if (process.argv.includes('--write')) writeFileSync(file, report)
const problems = [
  readFileSync(file, 'utf8') !== report &&
    'The public API has changed. Run `node scripts/api-report.js --write` and review the diff.',
  /\bany\b/.test(report) && 'A public type holds `any`.',
  undocumented.size && `docs/reference.md lacks ${[...undocumented].join(', ')}.`,
].filter(Boolean)
console.log(
  problems.join('\n') || `The public API is as reported (${entries.length} entry points).`,
)
if (problems.length) process.exitCode = 1
