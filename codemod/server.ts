// Finds the clients that a server would keep from one request to the next. TanStack Query allows
// that. Ours throws at the second visitor, unless it has `user: false`.

import { ts } from 'ts-morph'
import type { Site, Survey } from './site'
import { callOf, isInlineFunction, returnerOf } from './syntax'

/** The packages that render on a server. */
const RENDERER =
  /^(next|react-dom\/server[.\w]*|@remix-run\/(react|node|cloudflare)|@react-router\/[\w-]+|@tanstack\/(react-)?start|vike[\w-]*|waku|gatsby)(\/|$)/
const TEST = /\.(test|spec|stories)\.|\/__(tests|mocks)__\//
const SIDE_CHECK = /\bis(Server|Browser|Client)|typeof (window|document)|\bSSR\b/i

function rendersOnServer({ sites, files }: Survey): boolean {
  const importsRenderer = ({ statements }: ts.SourceFile): boolean =>
    statements
      .filter(ts.isImportDeclaration)
      .some(({ moduleSpecifier }) => RENDERER.test((moduleSpecifier as ts.StringLiteral).text))
  return (
    sites.some(({ name }) => /hydrat/i.test(name)) ||
    files.some((file) => !TEST.test(file.fileName) && importsRenderer(file))
  )
}

/** Whether an assignment's target lives as long as its module, as `globalThis.client` does. */
function isLasting(survey: Survey, target: ts.Expression): boolean {
  if (ts.isPropertyAccessExpression(target)) return isLasting(survey, target.expression)
  const declaration = ts.isIdentifier(target) && survey.declarationOf(target)
  return declaration !== false && !ts.findAncestor(declaration, ts.isFunctionLike)
}

/** Whether a value is made or kept outside any function, be that by way of a factory. */
function outlivesRequest(survey: Survey, node: ts.Node, seen = new Set<ts.Node>()): boolean {
  if (seen.has(node) || TEST.test(node.getSourceFile().fileName)) return false
  seen.add(node)
  const owner = ts.findAncestor(node, ts.isFunctionLike)
  if (!owner) return true
  const some = (nodes: (ts.Node | undefined)[]): boolean =>
    nodes.some((next) => next && outlivesRequest(survey, next, seen))
  const { parent } = node
  if (returnerOf(node)) {
    return some(survey.usesOf(isInlineFunction(owner) ? owner.parent : owner).map(callOf))
  }
  if (ts.isVariableDeclaration(parent)) return some(survey.usesOf(parent))
  if (ts.isBinaryExpression(parent) && /^(\?\?|\|\|)?=$/.test(parent.operatorToken.getText())) {
    // TanStack's own recipe keeps one for the browser alone.
    return isLasting(survey, parent.left) && !SIDE_CHECK.test(owner.getText())
  }
  const passesOn =
    ts.isBinaryExpression(parent) ||
    ts.isConditionalExpression(parent) ||
    ts.isParenthesizedExpression(parent)
  return passesOn && some([parent])
}

/** Whether a site makes a client that a server would use for every request. */
export function isSharedOnServer(survey: Survey, { name, node }: Site): boolean {
  const isClient = name === 'QueryClient' && ts.isNewExpression(node)
  return isClient && rendersOnServer(survey) && outlivesRequest(survey, node)
}
