// Carries a plan out, in memory.

import { ts } from 'ts-morph'
import { existingImports, rewriteImports, unneededImports } from './imports'
import { EXPORTS, MODULES } from './names'
import { FileOutput, renameMember, type Output, type Rendered } from './output'
import type { Plan } from './plan'
import { renameTo, rewriteSetup, shareSite } from './setup'
import type { Site, Survey } from './site'

/** Where the comments lead. The package ships that page. */
export const GUIDE = 'react-freshet/docs/migrating/codemod.md'

const SECTIONS: Partial<Record<Site['role'], string>> = {
  read: 'reads',
  options: 'reads',
  write: 'writes',
  cache: 'the-client',
  setup: 'the-client',
}

/** Puts a comment over the line on which a site's statement or property begins. */
function mark(output: Output, site: Site, reason: string, marked: Set<ts.Node>): void {
  const file = output(site.node)
  const { text } = file.file
  const lineStartOf = (position: number): number => text.lastIndexOf('\n', position - 1) + 1
  const host = ts.findAncestor(
    site.node,
    (node) =>
      (ts.isStatement(node) || ts.isClassElement(node)) &&
      !ts.isBlock(node) &&
      !text.slice(lineStartOf(node.getStart()), node.getStart()).trim(),
  )
  if (!host || marked.has(host)) return
  marked.add(host)
  // A doc comment, or a directive to a linter or the compiler, must stay next to its line.
  const attached = (ts.getLeadingCommentRanges(text, host.pos) ?? []).find(({ pos, end }) =>
    /^\/\*\*|@ts-|-next-line|-ignore/.test(text.slice(pos, end)),
  )
  const start = lineStartOf(attached?.pos ?? host.getStart())
  const indent = file.indentAt(host.getStart())
  file.insert(start, `${indent}// Adapter: ${reason}. See ${GUIDE}#${SECTIONS[site.role]}\n`)
}

function rewriteMethod(output: Output, site: Site, plan: Plan): void {
  const receiver = site.receiver!
  const file = output(receiver)
  const isAdapted = plan.decisions.get(site)!.way === 'adapter'
  if (!isAdapted) for (const edit of site.edits) edit(output)
  if (!isAdapted && (plan.mode !== 'theirs' || plan.onOwnClient.has(site))) return
  const wrapper = file.use('adapters', isAdapted ? 'asQueryClient' : 'clientOf')
  if (ts.isOptionalChain(receiver.parent)) {
    file.replace(receiver, '(', receiver, ` && ${wrapper}(`, receiver, '))')
  } else file.wrap(receiver, `${wrapper}(`, ')')
}

function rewriteSite(survey: Survey, output: Output, site: Site, plan: Plan): void {
  const { role, name, node, nameNode } = site
  const { way } = plan.decisions.get(site)!
  const { module, as = name } = EXPORTS.get(name) ?? {}
  if (role === 'mock') for (const edit of site.edits) edit(output)
  else if (site.receiver) rewriteMethod(output, site, plan)
  else if (role === 'setup') rewriteSetup(survey, output, site)
  else if (name === 'pageParams') renameMember(output, node.parent, 'cursors')
  else if (role === 'pages') renameTo(output, site, 'core', name)
  else if (name === 'Register') {
    // A bare import often stands beside it, to make the file a module.
    const bare = node
      .getSourceFile()
      .statements.filter(ts.isImportDeclaration)
      .filter(
        ({ importClause, moduleSpecifier }) =>
          !importClause && moduleSpecifier.getText() === nameNode.getText(),
      )
    for (const specifier of [nameNode, ...bare.map(({ moduleSpecifier }) => moduleSpecifier)]) {
      output(node).replace(specifier, output(node).quote(MODULES.adapters))
    }
  } else if (name === 'isServer') {
    const test = `typeof window === ${output(node).quote('undefined')}`
    const label = ts.isShorthandPropertyAssignment(node.parent) ? `${node.getText()}: ` : ''
    output(node).replace(node, label + (ts.isExpression(node.parent) ? `(${test})` : test))
  } else if (way === 'adapter') renameTo(output, site, module!, as)
  else for (const edit of site.edits) edit(output)
}

/** The new text of each file that changes. */
export function rewrite(survey: Survey, plan: Plan): Map<ts.SourceFile, Rendered> {
  const kept = survey.sites.filter((site) => plan.decisions.get(site)!.way === 'stay')
  const outputs = new Map<ts.SourceFile, { file: FileOutput; finish(): void }>()
  const output: Output = (node) => {
    const source = node.getSourceFile()
    if (!outputs.has(source)) {
      const unneeded = unneededImports(survey, source, kept)
      const existing = existingImports(source)
      const file = new FileOutput(source, new Set(unneeded.map(({ name }) => name.getText())))
      file.imports.push(...existing)
      outputs.set(source, { file, finish: () => rewriteImports(file, unneeded, existing) })
    }
    return outputs.get(source)!.file
  }
  if (kept.length === survey.sites.length) return new Map()

  const marked = new Set<ts.Node>()
  for (const site of survey.sites) {
    const { way, reason } = plan.decisions.get(site)!
    if (way === 'adapter' && reason && site.role in SECTIONS) mark(output, site, reason, marked)
    if (way !== 'stay')
      output(site.node).loading(site.load, () => rewriteSite(survey, output, site, plan))
    else shareSite(output, site, plan.mode)
  }

  const changed = new Map<ts.SourceFile, Rendered>()
  for (const [source, { file, finish }] of outputs) {
    finish()
    const rendered = file.render()
    if (rendered.text !== source.text) changed.set(source, rendered)
  }
  return changed
}
