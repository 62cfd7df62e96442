// The codemod from end to end: read, study, plan, rewrite and check in memory, and only then write.

import { readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import type { ts } from 'ts-morph'
import { loadApp, shortPath } from './app'
import type { Rendered } from './output'
import { makePlan, type Plan } from './plan'
import { Refusal } from './refusal'
import { count, reportOf } from './report'
import { rewrite } from './rewrite'
import { adapt, type Survey } from './site'
import { study } from './study'
import { affectedBy, newErrors, retreat, type NewError } from './verify'

/** The options of `migrate`. */
export interface MigrateOptions {
  dryRun?: boolean
  /** Use an adapter wherever there is one. */
  adapters?: boolean
  onProgress?: (message: string) => void
}

type Changes = Map<ts.SourceFile, Rendered>

/** A plan whose result compiles as well as the app did. */
function settle(survey: Survey, say: (message: string) => void): [Plan, Changes] {
  let errors: NewError[] = []
  for (;;) {
    const plan = makePlan(survey)
    const changed = rewrite(survey, plan)
    if (!changed.size) return [plan, changed]
    // The files that had errors are quick to check, and the likeliest to have some again.
    if (errors.length) errors = newErrors(survey, changed, new Set(errors.map(({ file }) => file)))
    if (!errors.length) {
      const affected = affectedBy(survey, changed.keys())
      say(`Checking the result in ${count(affected.size, 'file')}`)
      errors = newErrors(survey, changed, affected)
    }
    if (!errors.length) return [plan, changed]
    say(`Finding another way around ${errors.length} type errors`)
    if (!retreat(survey, plan, errors)) {
      const list = errors.map(({ file, message }) => `  ${shortPath(file.fileName)}  ${message}`)
      throw new Refusal(
        `No file has changed, because the result would not compile:\n${list.join('\n')}`,
      )
    }
  }
}

/** Writes each file beside the old one, and replaces none until all are written. */
function save(changed: Changes): void {
  const drafts = new Map<string, string>()
  try {
    for (const [{ fileName, text: read }, { text }] of changed) {
      const old = readFileSync(fileName, 'utf8')
      const mark = old.startsWith('\uFEFF') && !read.startsWith('\uFEFF') ? '\uFEFF' : ''
      if (old !== mark + read) throw new Error(`${shortPath(fileName)} was edited meanwhile`)
      const draft = `${fileName}.${process.pid}.migrating`
      writeFileSync(draft, mark + text, { mode: statSync(fileName).mode })
      drafts.set(draft, fileName)
    }
  } catch (error) {
    for (const draft of drafts.keys()) rmSync(draft)
    throw new Refusal(`No file has changed: ${(error as Error).message}`)
  }
  for (const [draft, fileName] of drafts) renameSync(draft, fileName)
}

/** Moves the TanStack Query code in `paths`, and returns the report. */
export function migrate(paths: string[], options: MigrateOptions = {}): string {
  const { dryRun = false, onProgress: say = () => {} } = options
  say('Reading the project')
  const app = loadApp(paths)
  say(`Looking for TanStack Query in ${count(app.files.length, 'file')}`)
  const survey = study(app)
  for (const site of options.adapters ? survey.sites : []) {
    if (/^(read|options|write|cache|result)$/.test(site.role))
      adapt(site, '--adapters asked for it')
  }
  const [plan, changed] = settle(survey, say)
  if (!dryRun) save(changed)
  return reportOf(survey, plan, changed, dryRun)
}
