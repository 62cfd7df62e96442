// A query's options as ours, for hooks, `queryOptions` and the client's methods that load.

import { ts } from 'ts-morph'
import { follow, type Trail } from '../flow'
import { isPlainKey } from '../keys'
import { linesOf, removeItems, renameMember, type Output, type Part } from '../output'
import { adapt, argumentsOf, type Site, type Survey } from '../site'
import {
  asLiteral,
  isInlineFunction,
  nameOf,
  partsOf,
  propertyOf,
  returnsOf,
  valueOf,
} from '../syntax'
import { resultTrail } from './results'
import { arityOf, mapTypeArguments, mayBeSpecial } from './values'

type Property = ts.ObjectLiteralElementLike

/** Options that keep their meaning, unless they are functions or strings. */
export const PLAIN_OPTIONS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    enabled: 'enabled',
    staleTime: 'staleTime',
    gcTime: 'gcTime',
    retryDelay: 'retryDelay',
    refetchInterval: 'refetchInterval',
    refetchIntervalInBackground: 'pollWhenHidden',
    refetchOnMount: 'refetchOnMount',
    refetchOnWindowFocus: 'refetchOnFocus',
    refetchOnReconnect: 'refetchOnReconnect',
  }),
)

const HOOKS: Record<string, string> = {
  useQuery: 'useFetch',
  useSuspenseQuery: 'useSuspenseFetch',
  useInfiniteQuery: 'useInfiniteFetch',
  useSuspenseInfiniteQuery: 'useSuspenseInfiniteFetch',
}

function rename(site: Site, property: Property, name: string): void {
  site.edits.push((output) => renameMember(output, property, name))
}

/** Our count retries only what may pass, so any other than none becomes a function. */
export function mapRetry(site: Site, value: ts.Expression): void {
  const text = value.getText()
  if (text === '0') return
  if (text !== 'false' && !ts.isNumericLiteral(value)) return adapt(site, 'its retry is worked out')
  const retry = text === 'false' ? '0' : `(_error, attempt) => attempt <= ${text}`
  site.edits.push((output) => output(value).replace(value, retry))
}

/** The names that a function picks from its context, or `undefined` if it takes that whole. */
function pickedBy(survey: Survey, value: ts.Expression): ts.BindingElement[] | undefined {
  const source: ts.Node = survey.sourceOf(value)
  if (!ts.isFunctionLike(source)) return arityOf(survey, value) === 0 ? [] : undefined
  const [context] = source.parameters
  if (!context) return []
  const isPicked = ts.isObjectBindingPattern(context.name) && !context.type
  return isPicked ? [...(context.name as ts.ObjectBindingPattern).elements] : undefined
}

function mapFunction(survey: Survey, site: Site, property: Property): void {
  const value = valueOf(property)
  const type = survey.checker.getTypeAtLocation(value)
  if (
    /skipToken/.test(value.getText()) ||
    partsOf(type).some((part) => part.flags & ts.TypeFlags.ESSymbolLike)
  ) {
    return adapt(site, 'it may be skipped by skipToken')
  }
  if (!pickedBy(survey, value)?.every((element) => nameOf(element) === 'signal')) {
    return adapt(site, 'its queryFn reads its context')
  }
  rename(site, property, 'fn')
}

/** `queryFn: ({ pageParam }) => …` becomes `page: (pageParam) => ({ key, fn: () => … })`. */
function mapPageFunction(survey: Survey, site: Site, property: Property): void {
  const value = valueOf(property)
  const key = propertyOf(property.parent, 'queryKey')
  const picked = ts.isArrowFunction(value) ? pickedBy(survey, value) : undefined
  if (!key || !picked?.every((element) => /^(pageParam|signal)$/.test(nameOf(element) ?? ''))) {
    return adapt(site, 'its queryFn reads its context')
  }
  const [cursor, signal] = ['pageParam', 'signal'].map((name) =>
    picked.find((element) => nameOf(element) === name),
  )
  const [context] = (value as ts.ArrowFunction).parameters
  rename(site, property, 'page')
  site.edits.push((output) => {
    const file = output(value)
    const parameter = cursor ? { start: cursor.name.getStart(), end: cursor.end } : ''
    file.replace(value, '(', parameter, ') => ({ key: ', key, ', fn: ', value, ' })')
    if (context) file.replace(context, signal ? `{ ${signal.getText()} }` : '')
  })
}

/** TanStack passes `(page, pages, cursor, cursors)`, and we `(page, cursor, pages, cursors)`. */
function mapCursorFunction(survey: Survey, site: Site, property: Property, name: string): void {
  const value = valueOf(property)
  rename(site, property, name)
  if (arityOf(survey, value) < 2) return
  if (!isInlineFunction(value) || value.parameters.some((item) => item.dotDotDotToken)) {
    return adapt(site, `${nameOf(property)} takes its arguments in another order`)
  }
  const [, pages, cursor] = value.parameters
  site.edits.push((output) => {
    if (!cursor) return output(value).replace(pages!, '_cursor, ', pages!)
    output(value).replace(pages!, cursor.getText())
    output(value).replace(cursor, pages!.getText())
  })
}

/** Whether a `placeholderData` gives the previous data, and does nothing else. */
function keepsPrevious(survey: Survey, value: ts.Expression): boolean {
  if (!isInlineFunction(value)) {
    return survey.sites.some(({ node, name }) => node === value && name === 'keepPreviousData')
  }
  const isBare = !ts.isBlock(value.body) || value.body.statements.length === 1
  return isBare && returnsOf(value)[0]?.getText() === value.parameters[0]?.name.getText()
}

/** Maps an option that belongs to our hook. Says whether it is one. */
function mapHookOption(survey: Survey, site: Site, property: Property): boolean {
  const name = nameOf(property)
  const value = valueOf(property)
  if (name === 'select') return true
  if (/Suspense/.test(site.name)) return false
  if (name === 'throwOnError') return !mayBeSpecial(survey, value)
  if (name !== 'placeholderData') return false
  if (keepsPrevious(survey, value)) {
    site.edits.push((output) => output(property).replace(property, 'keepPrevious: true'))
  } else if (arityOf(survey, value) < 0) rename(site, property, 'placeholder')
  else return false
  return true
}

/** Moves properties from a hook's first argument to a second. */
function moveToSecond(
  output: Output,
  literal: ts.ObjectLiteralExpression,
  moved: Property[],
): void {
  const file = output(literal)
  const lines = moved.map(linesOf)
  let second: Part[]
  if (lines.every((span) => span !== undefined)) {
    for (const span of lines) file.replace({ start: span.start, end: span.end })
    second = [', {', ...lines, `\n${file.indentAt(literal.end - 1)}}`]
  } else {
    removeItems(output, literal.properties, moved)
    second = [', { ', ...moved.flatMap((item, at) => (at ? [', ', item] : [item])), ' }']
  }
  file.append(literal, ...second)
}

/** Maps the options that are a site's first argument. */
export function mapQueryOptions(survey: Survey, site: Site): void {
  const [options] = argumentsOf(site)
  const literal = asLiteral(options)
  if (!options) return adapt(site, 'it is not called here')
  if (!literal) return void site.inflows.push(options)
  const isList = /Infinite/.test(site.name)
  const moved: Property[] = []
  const hasSpread = literal.properties.some(ts.isSpreadAssignment)
  if (!hasSpread && !propertyOf(literal, 'queryFn')) adapt(site, 'its queryFn is a default')

  for (const property of literal.properties) {
    const name = nameOf(property) ?? 'a computed option'
    const value = valueOf(property)
    if (ts.isSpreadAssignment(property)) site.inflows.push(value)
    else if (name === 'queryKey') {
      if (!isPlainKey(survey, value)) adapt(site, 'its key may hold more than plain data')
      rename(site, property, 'key')
    } else if (name === 'queryFn') (isList ? mapPageFunction : mapFunction)(survey, site, property)
    else if (name === 'retry') mapRetry(site, value)
    else if (name === 'meta') continue
    else if (PLAIN_OPTIONS.has(name)) {
      const isShared = name === 'refetchOnMount' && arityOf(survey, value) < 0
      if (!isShared && mayBeSpecial(survey, value)) adapt(site, `its ${name} is not a plain value`)
      rename(site, property, PLAIN_OPTIONS.get(name)!)
    } else if (isList && name === 'initialPageParam') rename(site, property, 'initial')
    else if (isList && name === 'getNextPageParam')
      mapCursorFunction(survey, site, property, 'next')
    else if (isList && name === 'getPreviousPageParam')
      mapCursorFunction(survey, site, property, 'previous')
    else if (isList && name === 'maxPages' && Number(value.getText()) > 0) continue
    else if (site.name in HOOKS && mapHookOption(survey, site, property)) moved.push(property)
    else adapt(site, `it has ${name}`)
  }
  if (moved.length) site.edits.push((output) => moveToSecond(output, literal, moved))
}

/** Studies a reading hook. */
export function studyReadingHook(survey: Survey, site: Site): void {
  const own = HOOKS[site.name]
  if (!own) return adapt(site, `${site.name} has no direct counterpart`)
  site.edits.push((output) =>
    output(site.node).replace(site.nameNode, output(site.node).use('main', own)),
  )
  mapQueryOptions(survey, site)
  if (!/Infinite/.test(own)) mapTypeArguments(site, [[0], [2]])
  else if ((site.node as ts.CallExpression).typeArguments) adapt(site, 'it has type arguments')
  follow(resultTrail(survey, site), site.node)
}

/** The site that takes `node` for its options, whole or spread. */
function takerOf({ sites }: Survey, node: ts.Node): Site | undefined {
  const options = ts.isSpreadAssignment(node.parent) ? node.parent.parent : node
  return sites.find(
    (site) => (site.role === 'read' || site.role === 'options') && argumentsOf(site)[0] === options,
  )
}

/** Studies `queryOptions`, and the uses of what it returns. */
export function studyOptions(survey: Survey, site: Site): void {
  if (site.name !== 'queryOptions') adapt(site, `${site.name} has no direct counterpart`)
  site.edits.push((output) =>
    output(site.node).replace(site.nameNode, output(site.node).use('core', 'query')),
  )
  mapQueryOptions(survey, site)
  mapTypeArguments(site, [[0]])
  const trail: Trail = {
    survey,
    site,
    // The taker lists it among its inflows, which ties the two.
    onOther: (node) => !!takerOf(survey, node),
    onField(field) {
      if (nameOf(field) !== 'queryKey') return adapt(site, `its ${nameOf(field)} is read`)
      site.reach.push(field)
      site.edits.push((output) => renameMember(output, field, 'key'))
    },
  }
  follow(trail, site.node)
}
