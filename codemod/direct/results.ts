// The fields of a hook's result, under our names.

import { ts } from 'ts-morph'
import type { Trail } from '../flow'
import { removeItems, renameMember, type Output } from '../output'
import { adapt, type Site, type Survey } from '../site'
import {
  asLiteral,
  callOf,
  isDependency,
  isDiscarded,
  isInlineFunction,
  isJavaScript,
  nameOf,
  returnerOf,
  valueOf,
  walk,
} from '../syntax'
import { arityOf, checkCallback, ignoresNull, isEffect } from './values'

/** Our name for a field, or the statuses for which it is true. */
type Mapping = string | string[]

const QUERY: Record<string, Mapping> = {
  data: 'data',
  error: 'error',
  status: 'status',
  refetch: 'refetch',
  isLoading: 'loading',
  isInitialLoading: 'loading',
  isFetching: 'fetching',
  isPlaceholderData: 'isPlaceholder',
  isPending: ['loading', 'idle'],
  isSuccess: ['success'],
  isError: ['error'],
  hasNextPage: 'hasNext',
  hasPreviousPage: 'hasPrevious',
  fetchNextPage: 'fetchNext',
  fetchPreviousPage: 'fetchPrevious',
  isFetchingNextPage: 'fetchingNext',
  isFetchingPreviousPage: 'fetchingPrevious',
}

const MUTATION: Record<string, Mapping> = {
  data: 'data',
  error: 'error',
  status: 'status',
  variables: 'variables',
  mutate: 'mutate',
  mutateAsync: 'mutateAsync',
  reset: 'reset',
  isPending: 'pending',
  isIdle: ['idle'],
  isSuccess: ['success'],
  isError: ['error'],
}

/** Whether a query's status is only compared with the values that both libraries have. */
function comparesSharedStatus(use: ts.Node): boolean {
  const { parent } = use
  if (isDependency(use)) return true
  if (!ts.isBinaryExpression(parent) || !/^[=!]==?$/.test(parent.operatorToken.getText()))
    return false
  return /^.(success|error).$/.test((parent.left === use ? parent.right : parent.left).getText())
}

/** Whether nobody looks at what `refetch` and the like resolve with, which here is nothing. */
function ignoresOutcome(survey: Survey, use: ts.Node): boolean {
  const call = callOf(use)
  if (!call) {
    const isHandler =
      ts.isJsxExpression(use.parent) && /^on[A-Z]/.test(nameOf(use.parent.parent) ?? '')
    // In TypeScript the compiler objects if the taker expects a result.
    return isHandler || isDependency(use) || !isJavaScript(use)
  }
  if (call.arguments.length) return false
  const { parent } = call
  if (ts.isPropertyAccessExpression(parent)) {
    const next = callOf(parent)?.arguments[0]
    return parent.name.text !== 'then' || (!!next && arityOf(survey, next) === 0)
  }
  const returner = returnerOf(call)
  const isInHandler =
    !!returner && isInlineFunction(returner) && !ts.isVariableDeclaration(returner.parent)
  return isDiscarded(call) || isInHandler || !isJavaScript(use)
}

function checkMutateCall(survey: Survey, site: Site, use: ts.Node): void {
  const call = callOf(use)
  if (call && isEffect(returnerOf(call))) adapt(site, 'an effect returns what mutate does')
  const options = call?.arguments[1]
  if (!options) return
  const literal = asLiteral(options)
  if (!literal || literal.properties.some(ts.isSpreadAssignment)) {
    return adapt(site, 'the options of a call are not written out')
  }
  for (const property of literal.properties) {
    checkCallback(survey, site, nameOf(property) ?? '', valueOf(property))
  }
}

/** `status === 'a' || status === 'b'`, or its opposite. */
function testOf(
  output: Output,
  at: ts.Node,
  status: string,
  values: string[],
  isNegated = false,
): string {
  const tests = values.map(
    (value) => `${status} ${isNegated ? '!==' : '==='} ${output(at).quote(value)}`,
  )
  return tests.join(isNegated ? ' && ' : ' || ')
}

/** Whether a comparison, or with `isPair` two of them, can stand in a place with no parentheses. */
function needsNoParentheses({ parent }: ts.Node, isPair: boolean): boolean {
  if (ts.isBinaryExpression(parent))
    return !isPair && /^(&&|\|\|)$/.test(parent.operatorToken.getText())
  return !(
    ts.isPrefixUnaryExpression(parent) ||
    ts.isPropertyAccessExpression(parent) ||
    ts.isAsExpression(parent) ||
    ts.isNonNullExpression(parent) ||
    ts.isTypeOfExpression(parent)
  )
}

function testInPlace(site: Site, access: ts.PropertyAccessExpression, values: string[]): void {
  const { parent, expression } = access
  const isPair = values.length > 1
  if (ts.isOptionalChain(access) || (isPair && !ts.isIdentifier(expression))) {
    return adapt(site, `its result's ${access.name.text} is read`)
  }
  const isNegated =
    ts.isPrefixUnaryExpression(parent) && parent.operator === ts.SyntaxKind.ExclamationToken
  const whole = isNegated ? parent : access
  site.edits.push((output) => {
    const [open, close] = needsNoParentheses(whole, isPair) ? ['', ''] : ['(', ')']
    const parts = isPair
      ? [testOf(output, access, `${expression.getText()}.status`, values, isNegated)]
      : [expression, testOf(output, access, '.status', values, isNegated)]
    output(access).replace(whole, open, ...parts, close)
  })
}

/** The names given to `status` in each function, so that two hooks there get two. */
const statusNames = new WeakMap<ts.Node, Set<string>>()

function freeStatusName(statement: ts.Node, flag: ts.BindingElement): string {
  const scope = ts.findAncestor(statement, ts.isFunctionLike) ?? statement.getSourceFile()
  const taken = statusNames.get(scope) ?? new Set<string>()
  statusNames.set(scope, taken)
  walk(scope, (node) => {
    const isField = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node
    if (ts.isIdentifier(node) && !isField) taken.add(node.text)
  })
  const topic = flag.name.getText().replace(/^is|Pending|Loading|Success|Error|Idle/g, '')
  const base = topic ? `${topic[0]!.toLowerCase()}${topic.slice(1)}Status` : 'status'
  let name = taken.has('status') ? base : 'status'
  for (let count = 2; taken.has(name); count++) name = base + count
  taken.add(name)
  return name
}

/** Turns the flags of a destructuring into `status`, and constants that are worked out from it. */
function testAfter(
  site: Site,
  pattern: ts.ObjectBindingPattern,
  table: Record<string, Mapping>,
): void {
  const flags = pattern.elements.filter((element) => Array.isArray(table[nameOf(element) ?? '']))
  const list = pattern.parent.parent
  const statement = list.parent
  const own = pattern.elements.find((element) => nameOf(element) === 'status')
  const isSimple =
    ts.isVariableStatement(statement) &&
    ts.isBlock(statement.parent) &&
    statement.declarationList.declarations.length === 1 &&
    flags.every((flag) => !flag.initializer && ts.isIdentifier(flag.name))
  if (!isSimple) return adapt(site, `its result's ${nameOf(flags[0]!)} is read`)

  const status = own?.name.getText() ?? freeStatusName(statement, flags[0]!)
  const keyword = list.flags & ts.NodeFlags.Const ? 'const' : 'let'
  site.edits.push((output) => {
    const file = output(statement)
    if (!own) file.replace(flags[0]!, status === 'status' ? status : `status: ${status}`)
    removeItems(output, pattern.elements, flags.slice(own ? 0 : 1))
    const indent = file.indentAt(statement.getStart())
    const end = statement.getText().endsWith(';') ? ';' : ''
    const lines = flags.map((flag) => {
      const test = testOf(output, statement, status, table[nameOf(flag)!] as string[])
      return `\n${indent}${keyword} ${flag.name.getText()} = ${test}${end}`
    })
    const rest = file.file.text.slice(statement.end)
    const comment = /^[ \t]*\/\/[^\r\n]*/.exec(rest)?.[0] ?? ''
    if (comment) file.insert(statement.end + comment.length, ...lines)
    else if (/^[ \t]*\r?\n/.test(rest)) file.append(statement, ...lines)
    else file.append(statement, ...lines, end ? '' : ';')
  })
}

/** The trail of a hook's result, which renames the fields that it comes by. */
export function resultTrail(survey: Survey, site: Site): Trail {
  const table = /Mutation/.test(site.name) ? MUTATION : QUERY
  const tested = new Set<ts.Node>()
  return {
    survey,
    site,
    onField(field) {
      const name = nameOf(field)!
      const mapping = Object.hasOwn(table, name) ? table[name] : undefined
      const isBinding = ts.isBindingElement(field)
      const uses = isBinding ? survey.usesOf(field) : [field]
      site.fields.push(field)
      site.reach.push(field, ...uses)
      if (!mapping) return adapt(site, `its result's ${name} is read`)
      if (Array.isArray(mapping)) {
        if (!isBinding) testInPlace(site, field, mapping)
        else if (!tested.has(field.parent))
          testAfter(site, field.parent as ts.ObjectBindingPattern, table)
        tested.add(field.parent)
        return
      }
      site.edits.push((output) => renameMember(output, field, mapping))
      if (
        name === 'error' &&
        ((isBinding && field.initializer) || !uses.every((use) => ignoresNull(survey, use)))
      ) {
        adapt(site, 'its error is passed on, and is null when there is none')
      } else if (name === 'status' && table === QUERY && !uses.every(comparesSharedStatus)) {
        adapt(site, "its status may be compared with 'pending'")
      } else if (
        /^(refetch|fetch\w+Page)$/.test(name) &&
        !uses.every((use) => ignoresOutcome(survey, use))
      ) {
        adapt(site, `${name} is given options, or its outcome is read`)
      } else if (/^mutate/.test(name)) for (const use of uses) checkMutateCall(survey, site, use)
    },
  }
}
