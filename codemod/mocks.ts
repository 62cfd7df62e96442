// Tests that mock TanStack Query, or spy on a client, must still reach the code that they test.

import { ts } from 'ts-morph'
import { placeOf } from './app'
import { EXPORTS, MODULES } from './names'
import { adapt, argumentsOf, tie, type Site, type Survey } from './site'
import { nameOf, walk } from './syntax'

/** The sites in the files that a test imports, however indirectly, and in the test itself. */
function testedBy(survey: Survey, { node }: Site): Site[] {
  const files = new Set([node.getSourceFile()])
  for (const file of files) for (const next of survey.importsOf(file)) files.add(next)
  return survey.sites.filter((site) => files.has(site.node.getSourceFile()))
}

/** A mock of hooks alone turns to the adapters, which have their names. Any other keeps its code. */
export function studyMock(survey: Survey, mock: Site): void {
  const [module, factory] = argumentsOf(mock)
  const names = new Set<string>()
  const specifiers: ts.Node[] = []
  walk(mock.node, (node) => {
    if (ts.isObjectLiteralElementLike(node) && EXPORTS.has(nameOf(node)!)) names.add(nameOf(node)!)
    if (ts.isStringLiteral(node) && node.text === (module as ts.StringLiteral).text)
      specifiers.push(node)
  })
  const tested = testedBy(survey, mock)
  if (!factory || !names.size || [...names].some((name) => EXPORTS.get(name)!.module !== 'hooks')) {
    const reason = `a test mocks TanStack Query for it, at ${placeOf(mock.node)}`
    for (const site of tested) site.whyKept ??= reason
    return
  }
  for (const site of tested.filter(({ name }) => names.has(name))) {
    adapt(site, 'a test mocks this hook')
    tie(mock, site)
  }
  mock.edits.push((output) => {
    for (const node of specifiers) output(node).replace(node, output(node).quote(MODULES.hooks))
  })
}

/** A spy sits on the adapter's method, so every call of that method must go through the adapter. */
export function studySpy({ sites }: Survey, spy: Site): void {
  for (const site of sites.filter(({ name, receiver }) => receiver && name === spy.name)) {
    adapt(site, `a test spies on ${spy.name}`)
  }
}
