// Compiles the moved code in memory. Where the compiler has a new complaint, the sites behind it
// take a lesser way, so that no guess about types reaches the user's files.

import { dirname } from 'node:path'
import { ts } from 'ts-morph'
import type { Rendered } from './output'
import type { Plan } from './plan'
import type { Site, Survey } from './site'
import { walk } from './syntax'

/** An error that the app did not have before, at its place in the old text. */
export interface NewError {
  file: ts.SourceFile
  position: number
  message: string
}

function compile({ program }: Survey, changed: Map<ts.SourceFile, Rendered>): ts.Program {
  const options = program.getCompilerOptions()
  const host = ts.createCompilerHost(options, true)
  const { getSourceFile, fileExists } = host
  // ts-morph holds the standard library in memory, so it comes from the first program too.
  const library = program.getSourceFiles().find((file) => /\/lib\.es5\.d\.ts$/.test(file.fileName))
  const folder = dirname(library?.fileName ?? '')
  host.getDefaultLibLocation = () => folder
  host.getDefaultLibFileName = () => `${folder}/${ts.getDefaultLibFileName(options)}`
  host.fileExists = (name) => !!program.getSourceFile(name) || fileExists(name)
  host.getSourceFile = (name, target, ...rest) => {
    const old = program.getSourceFile(name)
    const text = old && changed.get(old)?.text
    if (text !== undefined) return ts.createSourceFile(name, text, target, true)
    // One copy of a package may stand for another, and each program works that out for itself.
    return old && !('redirectInfo' in old && old.redirectInfo)
      ? old
      : getSourceFile(name, target, ...rest)
  }
  return ts.createProgram(program.getRootFileNames(), options, host)
}

/** The files that change, and all that import them, however indirectly. */
export function affectedBy(survey: Survey, changed: Iterable<ts.SourceFile>): Set<ts.SourceFile> {
  const affected = new Set(changed)
  for (const file of affected) {
    for (const other of survey.files) if (survey.importsOf(other).has(file)) affected.add(other)
  }
  return affected
}

function errorsIn(program: ts.Program, { fileName }: ts.SourceFile): readonly ts.Diagnostic[] {
  const file = program.getSourceFile(fileName)
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]
}

/** The new errors in `files`. One is old if its line had one with the same code. */
export function newErrors(
  survey: Survey,
  changed: Map<ts.SourceFile, Rendered>,
  files: Iterable<ts.SourceFile>,
): NewError[] {
  const program = compile(survey, changed)
  return [...files].flatMap((file) => {
    const errors = errorsIn(program, file)
    const lineOf = (position: number): number => file.getLineAndCharacterOfPosition(position).line
    const old = errors.length ? errorsIn(survey.program, file) : []
    const known = new Set(old.map(({ code, start = 0 }) => `${code} ${lineOf(start)}`))
    return errors.flatMap(({ code, start = 0, messageText }) => {
      const position = changed.get(file)?.oldPositionOf(start) ?? start
      const message = ts.flattenDiagnosticMessageText(messageText, '\n').split('\n')[0]!
      return known.has(`${code} ${lineOf(position)}`) ? [] : { file, position, message }
    })
  })
}

/** The sites that may have caused an error, in rings from the nearest outward. */
function suspectsOf(survey: Survey, { file, position }: NewError): Site[][] {
  const covers = (node: ts.Node): boolean => node.pos <= position && position < node.end
  const statements: ts.Node[] = []
  walk(
    file,
    (node) =>
      void (covers(node) && ts.isStatement(node) && !ts.isBlock(node) && statements.push(node)),
  )
  const reaching = (area: ts.Node | undefined): Site[] =>
    survey.sites.filter((site) =>
      [site.nameNode, ...site.reach].some(
        (node) =>
          area && node.getSourceFile() === file && node.pos >= area.pos && node.end <= area.end,
      ),
    )
  const around = survey.sites.findLast(
    ({ node, role }) => role !== 'setup' && node.getSourceFile() === file && covers(node),
  )
  const rings = [
    around ? [around] : [],
    reaching(statements.at(-1)),
    reaching(statements[0]),
    reaching(file),
  ]
  const seen = new Set([file])
  for (let level = [file]; level.length;) {
    level = level.flatMap((one) =>
      [...survey.importsOf(one)].filter((other) => !seen.has(other) && seen.add(other)),
    )
    rings.push(survey.sites.filter(({ node }) => level.includes(node.getSourceFile())))
  }
  return rings
}

/**
 * Lowers the sites behind some errors by one step, and says whether it found any. The nearest go
 * first, as one fault often causes errors far away.
 */
export function retreat(survey: Survey, { decisions }: Plan, errors: NewError[]): boolean {
  const suspects = errors.map((error) => suspectsOf(survey, error))
  const canAdapt = (site: Site): boolean =>
    decisions.get(site)!.way === 'direct' && /^(read|options|write|cache|result)$/.test(site.role)
  const canStay = (site: Site): boolean => decisions.get(site)!.way !== 'stay'
  const steps = [
    [canAdapt, 3],
    [canAdapt, 5],
    [canStay, 2],
    [(site: Site) => decisions.get(site)!.way === 'adapter', 4],
    [canAdapt, Infinity],
    [canStay, Infinity],
  ] as const

  for (const [isCandidate, depth] of steps) {
    let hasLowered = false
    suspects.forEach((rings, at) => {
      const ring = rings.slice(0, depth).find((sites) => sites.some(isCandidate))
      for (const site of ring?.filter(isCandidate) ?? []) {
        hasLowered = true
        if (isCandidate === canAdapt) site.whyAdapted = "it relies on TanStack Query's types"
        else site.whyKept = `moving it gives a type error: ${errors[at]!.message}`
      }
    })
    if (hasLowered) return true
  }
  return false
}
