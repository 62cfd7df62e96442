// Follows a value forward: through constants, wrapper functions, parameters and props. Where the
// trail ends in anything else, the value keeps TanStack's shape, and its site needs an adapter.

import { ts } from 'ts-morph'
import { adapt, tie, type Site, type Survey } from './site'
import { callOf, isDependency, isInlineFunction, nameOf, returnerOf, returnsOf } from './syntax'

/** What to do where a value is used. */
export interface Trail {
  survey: Survey
  site: Site
  /** Takes `value.field`, or one element of a destructuring. */
  onField(use: ts.PropertyAccessExpression | ts.BindingElement): void
  /** Says whether it has dealt with any other use. */
  onOther?(node: ts.Node): boolean
}

function lose({ site }: Trail, how: string): void {
  adapt(site, `its ${site.role === 'options' ? 'options are' : 'result is'} ${how}`)
}

/** Notes that the value reaches `node`. Says whether it is the first to. */
function arrive(trail: Trail, node: ts.Node): boolean {
  const { survey, site } = trail
  const earlier = survey.carriers.get(node)
  if (earlier) tie(site, earlier)
  else survey.carriers.set(node, site)
  if (!ts.isFunctionLike(node)) site.reach.push(node)
  if (survey.whyFixed(node.getSourceFile())) lose(trail, 'used in a file that stays')
  return !earlier
}

/** Joins the site of a declared type. Says whether there is one. */
function joinType(trail: Trail, type: ts.TypeNode | undefined): boolean {
  const other = type && trail.survey.sites.find(({ node }) => node === type)
  if (other?.role === 'result') tie(trail.site, other)
  return other?.role === 'result'
}

/** Follows what a variable, a parameter or a destructured element holds. */
function followBinding(
  trail: Trail,
  declaration: ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement,
): void {
  const { name } = declaration
  if (!arrive(trail, declaration)) return
  if (ts.isObjectBindingPattern(name)) {
    for (const element of name.elements) {
      if (element.dotDotDotToken || !nameOf(element)) lose(trail, 'spread')
      else trail.onField(element)
    }
    return
  }
  if (!ts.isIdentifier(name) || trail.survey.hasHiddenUses(declaration)) {
    return lose(trail, 'used where it cannot be followed')
  }
  for (const use of trail.survey.usesOf(declaration)) follow(trail, use)
}

/** Follows what a function returns, to each of its calls. */
function followReturn(trail: Trail, fn: ts.FunctionLikeDeclaration): void {
  if (!arrive(trail, fn)) return
  const { parent } = fn
  const isNamed = isInlineFunction(fn) && ts.isVariableDeclaration(parent) && !parent.type
  const isMember = trail.site.role === 'options' && ts.isPropertyAssignment(parent)
  const declaration = isNamed || isMember ? parent : ts.isFunctionDeclaration(fn) && fn.name && fn
  const isAsync = ts.getCombinedModifierFlags(fn) & ts.ModifierFlags.Async
  if (!declaration || isAsync || (fn.type && !joinType(trail, fn.type))) {
    return lose(trail, 'returned to callers that cannot be followed')
  }
  const owner = ts.findAncestor(declaration, ts.isVariableDeclaration) ?? declaration
  if (trail.survey.hasHiddenUses(declaration) || (isMember && trail.survey.hasHiddenUses(owner))) {
    lose(trail, 'returned by a function that is mocked or loaded indirectly')
  }
  trail.site.inflows.push(...returnsOf(fn))
  for (const use of trail.survey.usesOf(declaration)) {
    const isField = ts.isPropertyAccessExpression(use.parent) && use.parent.name === use
    const call = callOf(isField ? use.parent : use)
    if (call) follow(trail, call)
    else lose(trail, 'returned by a function that is not only called')
  }
}

/** The declared type of the parameter or prop to which `node` is given. */
function targetTypeOf({ checker }: Survey, node: ts.Node): ts.TypeNode | undefined {
  const { parent } = node
  let target: ts.Symbol | undefined
  if (ts.isCallExpression(parent)) {
    const at = parent.arguments.indexOf(node as ts.Expression)
    target = checker.getResolvedSignature(parent)?.parameters[at]
  } else if (ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent)) {
    const props = checker.getContextualType(parent.parent.parent)
    target = props?.getProperty(nameOf(parent.parent) ?? '')
  }
  return (target?.declarations?.[0] as ts.ParameterDeclaration | undefined)?.type
}

/** Follows the value of an expression. */
export function follow(trail: Trail, node: ts.Node): void {
  if (!arrive(trail, node)) return
  const { parent } = node
  const returner = returnerOf(node)
  if (returner) return followReturn(trail, returner)
  if (ts.isParenthesizedExpression(parent)) return follow(trail, parent)
  if (ts.isExpressionStatement(parent) || isDependency(node)) return
  if (ts.isPropertyAccessExpression(parent) && parent.expression === node) {
    return trail.onField(parent)
  }
  if (ts.isVariableDeclaration(parent) && (!parent.type || joinType(trail, parent.type))) {
    return followBinding(trail, parent)
  }
  if (!trail.onOther?.(node) && !joinType(trail, targetTypeOf(trail.survey, node))) {
    lose(trail, ts.isSpreadAssignment(parent) ? 'spread' : 'passed on as a whole')
  }
}

/** Follows the values that have a declared type. */
export function followType(trail: Trail, type: ts.Node): void {
  const { parent } = type
  if (ts.isFunctionDeclaration(parent) || isInlineFunction(parent)) followReturn(trail, parent)
  else if (ts.isVariableDeclaration(parent)) {
    trail.site.inflows.push(parent.initializer ?? parent)
    followBinding(trail, parent)
  } else if (ts.isParameter(parent) && (parent.parent as ts.FunctionDeclaration).body) {
    followBinding(trail, parent)
  } else if (ts.isPropertySignature(parent)) {
    for (const { parent: use } of trail.survey.usesOf(parent)) {
      if (ts.isBindingElement(use)) followBinding(trail, use)
      else if (ts.isPropertyAccessExpression(use)) follow(trail, use)
    }
  } else lose(trail, 'part of another type')
}
