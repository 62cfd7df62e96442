// What an option's value is, and whether ours would mean the same by it.

import { ts } from 'ts-morph'
import { adapt, type Site, type Survey } from '../site'
import { isDependency, isUntyped, partsOf } from '../syntax'

/** The most arguments that a function looks at, or -1 if the value is no function. */
export function arityOf({ checker, sourceOf }: Survey, value: ts.Expression): number {
  const type = checker.getTypeAtLocation(
    isUntyped(checker.getTypeAtLocation(value)) ? sourceOf(value) : value,
  )
  const arities = partsOf(type)
    .flatMap((part) => part.getCallSignatures())
    .map(({ parameters, declaration }) =>
      declaration && ts.hasRestParameter(declaration) ? Infinity : parameters.length,
    )
  return Math.max(-1, ...arities)
}

/** Whether a value may be `null`, a function or a string, such as `'always'`. */
export function mayBeSpecial(survey: Survey, value: ts.Expression): boolean {
  const type = survey.checker.getTypeAtLocation(value)
  const mayBeNull = /\bnull$/.test(value.getText()) && !ts.isBinaryExpression(value)
  return (
    mayBeNull || arityOf(survey, value) >= 0 || partsOf(type).some((part) => part.isStringLiteral())
  )
}

/** Whether a use of an error gives the same for our `undefined` as for TanStack's `null`. */
export function ignoresNull(survey: Survey, node: ts.Node): boolean {
  const { parent } = node
  if (isDependency(node) || isGuarded(survey, node)) return true
  if (ts.isParenthesizedExpression(parent) || ts.isAsExpression(parent))
    return ignoresNull(survey, parent)
  if (ts.isBinaryExpression(parent)) {
    const operator = parent.operatorToken.getText()
    if (/^(==|!=|instanceof)$/.test(operator)) return true
    if (/^(\|\||\?\?)$/.test(operator) && parent.left === node) return true
    return /^(&&|\|\||\?\?)$/.test(operator) && ignoresNull(survey, parent)
  }
  return (
    ts.isPropertyAccessExpression(parent) ||
    ts.isElementAccessExpression(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    ts.isIfStatement(parent) ||
    (ts.isConditionalExpression(parent) && parent.condition === node) ||
    (ts.isJsxExpression(parent) && !ts.isJsxAttribute(parent.parent)) ||
    (ts.isCallExpression(parent) && /^(Boolean|console\.\w+)$/.test(parent.expression.getText()))
  )
}

/** Whether a use is reached only when there is an error. */
function isGuarded({ checker, program }: Survey, node: ts.Node): boolean {
  const { strict, strictNullChecks = strict } = program.getCompilerOptions()
  const type = checker.getTypeAtLocation(node)
  const mayBeNull = isUntyped(type) || partsOf(type).some(({ flags }) => flags & ts.TypeFlags.Null)
  if (strictNullChecks && !mayBeNull) return true
  return !!ts.findAncestor(node, (part) => {
    const { parent } = part
    const test =
      parent && ts.isIfStatement(parent) && parent.thenStatement === part
        ? parent.expression
        : parent &&
            ts.isBinaryExpression(parent) &&
            parent.right === part &&
            parent.operatorToken.getText() === '&&'
          ? parent.left
          : undefined
    return test?.getText() === node.getText()
  })
}

/** Checks a write's callback. Ours get no context, and `undefined` for no error. */
export function checkCallback(
  survey: Survey,
  site: Site,
  name: string,
  value: ts.Expression,
): void {
  const arity = arityOf(survey, value)
  if (arity > (name === 'onSettled' ? 3 : 2)) return adapt(site, `${name} takes a context`)
  if (name !== 'onSettled' || arity < 2) return
  const source: ts.Node = survey.sourceOf(value)
  const error = ts.isFunctionLike(source) ? source.parameters[1] : undefined
  if (!error || !survey.usesOf(error).every((use) => ignoresNull(survey, use))) {
    adapt(site, 'onSettled expects null for no error')
  }
}

/**
 * Rewrites a call's or a type's type arguments. `order` lists TanStack's that we take, by position,
 * with what stands in for one that is missing. TanStack's second is always the error.
 */
export function mapTypeArguments(site: Site, order: [at: number, missing?: string][]): void {
  const { typeArguments: given } = site.node as ts.CallExpression
  if (!given) return
  if (given[1] && !/^(Error|unknown)$/.test(given[1].getText())) {
    return adapt(site, 'it declares the type of its error')
  }
  const kept = order.flatMap(([at, missing]) => given[at] ?? missing ?? [])
  site.edits.push((output) =>
    output(site.node).replace(
      { start: given[0]!.getStart(), end: given.end },
      ...kept.flatMap((part, at) => (at ? [', ', part] : [part])),
    ),
  )
}

/** Whether a function is given to a hook that takes what it returns for a clean-up. */
export function isEffect(fn: ts.Node | undefined): boolean {
  const call = fn?.parent
  return !!call && ts.isCallExpression(call) && /\buse\w*Effect$/.test(call.expression.getText())
}
