// Type-checks each ts and tsx sample of the README, docs/ and skills/ against the built package, and checks
// that each link to those pages leads somewhere. The samples of earlier releases, which are
// kept in test/released, must still compile too. Run `npm run build` first.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import openapiTS, { astToString } from 'openapi-typescript'
import ts from 'typescript'

const root = fileURLToPath(new URL('..', import.meta.url))
const pagesIn = (folder, options) =>
  readdirSync(join(root, folder), options)
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(root, folder, name))
const released = pagesIn('test/released/fixtures')
const manual = ['docs', 'skills'].flatMap((folder) => pagesIn(folder, { recursive: true }))
const index = join(root, 'llms.txt')
const pages = [...pagesIn('.'), ...manual, index, ...released]
const problems = manual
  .map((page) => relative(root, page))
  .filter((path) => !readFileSync(index, 'utf8').includes(`(${path})`))
  .map((path) => `llms.txt does not list ${path}`)

/** A block of code, also one that is indented under a list item. */
const FENCE = /^ *```(\w*)[^\n]*\n(.*?)^ *```/gms

/** Samples as files that exist in memory only, named by their page and first line. */
const samples = new Map()
for (const page of pages) {
  const text = readFileSync(page, 'utf8')
  for (const { 1: language, 2: code, index } of text.matchAll(FENCE)) {
    const line = text.slice(0, index).split('\n').length
    if (/^tsx?$/.test(language)) samples.set(`${page}.${line}.${language}`, { page, line, code })
    if (/^(jsx?|javascript|typescript)$/.test(language)) {
      problems.push(
        `${relative(root, page)}:${line}: mark this sample ts or tsx, to have it checked`,
      )
    }
  }
  for (const [, path, anchor] of prose(text).matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]+))?\)/g)) {
    const target = path ? join(dirname(page), path) : page
    if (!leadsTo(target, anchor)) {
      problems.push(`${relative(root, page)}: broken link to ${path}${anchor ? `#${anchor}` : ''}`)
    }
  }
}

// Comments, stories and messages name a page by its path.
for (const folder of ['src', 'stories']) {
  const files = readdirSync(join(root, folder), { recursive: true })
  for (const file of files.filter((name) => /\.(tsx?|mdx)$/.test(name))) {
    const text = readFileSync(join(root, folder, file), 'utf8')
    for (const [, path, anchor] of text.matchAll(/(docs\/[\w/-]+\.md)(?:#([\w-]+))?/g)) {
      if (!leadsTo(join(root, path), anchor))
        problems.push(`${folder}/${file}: broken link to ${path}`)
    }
  }
}

function leadsTo(target, anchor) {
  return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor))
}

function prose(text) {
  return text.replace(FENCE, '')
}

function anchorsOf(page) {
  return [...prose(readFileSync(page, 'utf8')).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )
}

const options = {
  strict: true,
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  jsx: ts.JsxEmit.ReactJSX,
  types: ['node'],
}

// A sample's relative imports stand for modules of the reader's app, and lead to this folder.
const app = join(root, 'test/recipes/app')
options.rootDirs = [app, ...new Set(pages.map(dirname))]
const schema = join(app, 'schema.ts')
const schemaCode = astToString(await openapiTS(pathToFileURL(join(app, 'openapi.yaml'))))

const host = ts.createCompilerHost(options)
host.fileExists = (path) => path === schema || ts.sys.fileExists(path)
host.getCurrentDirectory = () => root
host.readFile = (path) =>
  path === schema ? schemaCode : (samples.get(path)?.code ?? ts.sys.readFile(path))
const program = ts.createProgram([...samples.keys()], options, host)

for (const { file, start, messageText } of ts.getPreEmitDiagnostics(program)) {
  const sample = samples.get(file?.fileName)
  const place = sample
    ? `${relative(root, sample.page)}:${sample.line + 1 + file.getLineAndCharacterOfPosition(start).line}`
    : file?.fileName
  problems.push(`${place}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`)
}

const old = [...samples.values()].filter(({ page }) => released.includes(page)).length
const current = samples.size - old
const summary = `${current} samples, ${old} of earlier releases, ${problems.length} problems`
console.log([...problems, summary].join('\n'))
if (problems.length || !current || !old) process.exitCode = 1
