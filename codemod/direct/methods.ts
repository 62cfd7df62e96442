// The client's methods as ours.

import { ts } from 'ts-morph'
import { isFlatKey, isPlainKey, isTaggedKey } from '../keys'
import { adapt, argumentsOf, type Site, type Survey } from '../site'
import { asLiteral, isDiscarded, nameOf, propertyOf, returnerOf } from '../syntax'
import { mapQueryOptions } from './queries'
import { mapTypeArguments } from './values'

function renameTo(site: Site, name: string): void {
  site.edits.push((output) => output(site.node).replace(site.nameNode, name))
}

/** Whether an expression holds a comment outside `kept`, which replacing it would lose. */
function hasComment(node: ts.Node, kept: ts.Node): boolean {
  const { text } = node.getSourceFile()
  return /\/[/*]/.test(
    text.slice(node.getStart(), kept.getStart()) + text.slice(kept.end, node.end),
  )
}

/** Filters become a match, if they are a key alone. */
function mapFilters(survey: Survey, site: Site): void {
  const [filters, options] = argumentsOf(site)
  if (options) return adapt(site, 'it is given options')
  if (!filters) return
  const other = asLiteral(filters)?.properties.find(
    (property) => !/^(queryKey|exact)$/.test(nameOf(property) ?? ''),
  )
  const key = propertyOf(filters, 'queryKey')
  const exact = propertyOf(filters, 'exact')?.getText() ?? 'false'
  if (other && nameOf(other)) return adapt(site, `it filters by ${nameOf(other)}`)
  if (other || !key || !/^(true|false)$/.test(exact))
    return adapt(site, 'its filters are worked out')
  if (exact === 'true' ? !isPlainKey(survey, key) : !isFlatKey(survey, key)) {
    return adapt(site, 'its key may hold an object, which TanStack Query matches in its own way')
  }
  site.edits.push((output) => {
    const file = output(filters)
    const [open, close] = exact === 'true' ? ['{ key: ', ' }'] : ['', '']
    if (!hasComment(filters, key)) return file.replace(filters, open, key, close)
    for (const property of asLiteral(filters)!.properties) {
      const comma = /^\s*,/.exec(file.file.text.slice(property.end))?.[0] ?? ''
      if (nameOf(property) === 'queryKey') file.replace(property, open ? 'key: ' : 'like: ', key)
      else file.replace({ start: property.getStart(), end: property.end + comma.length })
    }
  })
}

/** A key becomes `{ key }`. That of `queryOptions` becomes its query, which has the data's type. */
function mapKey(survey: Survey, site: Site): void {
  const [key, , options] = argumentsOf(site)
  if (!key || options) return adapt(site, 'it is given options')
  if (!isPlainKey(survey, key)) return adapt(site, 'its key may hold more than plain data')
  if (((site.node as ts.CallExpression).typeArguments?.length ?? 0) > 1) {
    return adapt(site, 'it declares the type of its key')
  }
  if (!isTaggedKey(survey, key)) {
    const isNamed = key.getText() === 'key'
    site.edits.push((output) => output(key).wrap(key, isNamed ? '{ ' : '{ key: ', ' }'))
  } else if (ts.isPropertyAccessExpression(key) && key.name.text === 'queryKey') {
    site.inflows.push(key.expression)
    site.edits.push((output) => output(key).replace(key, key.expression))
  } else adapt(site, "its key carries its data's type")
}

/** Whether a call's value is dropped, or is returned by a callback, whose caller will drop it. */
function isUnread(call: ts.Node): boolean {
  const owner = returnerOf(call)?.parent
  const label = owner && (ts.isJsxExpression(owner) ? owner.parent : owner)
  return isDiscarded(call) || /^on(?!Mutate)[A-Z]/.test((label && nameOf(label)) ?? '')
}

/** A call that loads. In TanStack Query it does not retry, unless its options or the defaults say so. */
function mapLoad(survey: Survey, site: Site, retries: 'all' | 'none' | 'some'): void {
  const [options] = argumentsOf(site)
  mapQueryOptions(survey, site)
  mapTypeArguments(site, [[0]])
  if (!options || retries === 'all') return
  const source = survey.sourceOf(options)
  const literal = asLiteral(ts.isCallExpression(source) ? source.arguments[0] : source)
  if (propertyOf(literal, 'retry')) return
  if (retries === 'some' || !literal || literal.properties.some(ts.isSpreadAssignment)) {
    return adapt(site, 'it retries only if a default says so')
  }
  site.edits.push((output) => output(options).append(options, ', { retry: 0 }'))
}

/** Studies a call of the client, or `useIsFetching`. `retries` says which clients set `retry`. */
export function studyMethod(survey: Survey, site: Site, retries: 'all' | 'none' | 'some'): void {
  const { name, node } = site
  if (!ts.isCallExpression(node)) return adapt(site, 'it is not called here')
  switch (name) {
    case 'useIsFetching':
      site.edits.push((output) =>
        output(node).replace(site.nameNode, output(node).use('main', name)),
      )
      return mapFilters(survey, site)
    case 'invalidateQueries':
      renameTo(site, 'invalidate')
      return mapFilters(survey, site)
    case 'cancelQueries':
    case 'removeQueries':
      renameTo(site, name.replace('Queries', ''))
      if (!isUnread(node)) adapt(site, 'its promise is used')
      return mapFilters(survey, site)
    case 'clear':
      return adapt(site, 'our clear also ends the session, and with it the writes under way')
    case 'getQueryData':
      renameTo(site, 'get')
      return mapKey(survey, site)
    case 'setQueryData':
      renameTo(site, 'set')
      if (!isUnread(node)) adapt(site, 'what it returns is used')
      return mapKey(survey, site)
    case 'fetchQuery':
    case 'prefetchQuery':
      renameTo(site, name.replace('Query', ''))
      if (name === 'prefetchQuery' && node.typeArguments) adapt(site, 'it has type arguments')
      return mapLoad(survey, site, retries)
    default:
      adapt(site, `${name} has no direct counterpart`)
      if (site.role === 'read') mapQueryOptions(survey, site)
  }
}
