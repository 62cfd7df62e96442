// What can be known of a key before the app runs.

import { ts } from 'ts-morph'
import { TAKES_KEY } from './names'
import { argumentsOf, type Site, type Survey } from './site'
import { asLiteral, isUntyped, nameOf, partsOf, propertyOf, valueOf, walk } from './syntax'

const PRIMITIVE =
  ts.TypeFlags.StringLike |
  ts.TypeFlags.NumberLike |
  ts.TypeFlags.BooleanLike |
  ts.TypeFlags.Null |
  ts.TypeFlags.Undefined |
  ts.TypeFlags.Never

/** The first element of a key, if it is always the same text or number. */
function rootOfKey(
  survey: Survey,
  given: ts.Expression | undefined,
  depth = 0,
): string | undefined {
  if (!given || depth > 10) return undefined
  const key = survey.sourceOf(given)
  if (ts.isPropertyAccessExpression(key) && key.name.text === 'queryKey') {
    return rootOfOptions(survey, key.expression, depth + 1)
  }
  const first = ts.isArrayLiteralExpression(key) ? key.elements[0] : undefined
  if (!first) return undefined
  if (ts.isSpreadElement(first)) return rootOfKey(survey, first.expression, depth + 1)
  const type = survey.checker.getTypeAtLocation(survey.sourceOf(first))
  return type.isStringLiteral() || type.isNumberLiteral() ? `${type.value}` : undefined
}

/** The same, for the `queryKey` of some options or filters. */
function rootOfOptions(
  survey: Survey,
  given: ts.Expression | undefined,
  depth = 0,
): string | undefined {
  if (!given || depth > 10) return undefined
  const options = survey.sourceOf(given)
  if (ts.isCallExpression(options) && /queryOptions$/i.test(options.expression.getText())) {
    return rootOfOptions(survey, options.arguments[0], depth + 1)
  }
  const holder = asLiteral(options)?.properties.findLast((property) =>
    ts.isSpreadAssignment(property)
      ? survey.checker.getTypeAtLocation(property.expression).getProperty('queryKey')
      : nameOf(property) === 'queryKey',
  )
  if (!holder) return undefined
  return (ts.isSpreadAssignment(holder) ? rootOfOptions : rootOfKey)(
    survey,
    valueOf(holder),
    depth + 1,
  )
}

/** The first elements of the keys that a site uses. */
export function rootsOf(survey: Survey, site: Site): (string | undefined)[] {
  const { name, role, node } = site
  const [first, second] = argumentsOf(site)
  if (role === 'other') {
    // These need TanStack's provider or client, and have no hand in the app's own keys.
    if (/devtools|^@trpc\/|^(un)?mount$/i.test(name)) return []
    if (/^(Mutation|getMutation|resumePaused)/.test(name)) return []
    return [rootOfOptions(survey, /Observer$/.test(name) ? second : asLiteral(node))]
  }
  if (role !== 'read' && role !== 'options' && role !== 'cache') return []
  if (/^(isMutating|setMutationDefaults|getMutationCache|getDefaultOptions)$/.test(name)) return []
  if (TAKES_KEY.test(name)) return [rootOfKey(survey, first)]
  if (!/^use\w*Queries$/.test(name)) return [rootOfOptions(survey, first)]

  const queries = propertyOf(first, 'queries')
  if (queries && ts.isArrayLiteralExpression(queries)) {
    return queries.elements.map((query) => rootOfOptions(survey, query))
  }
  const roots: (string | undefined)[] = []
  walk(queries ?? node, (part) => {
    if (propertyOf(part, 'queryKey')) roots.push(rootOfOptions(survey, part as ts.Expression))
  })
  return roots.length ? roots : [undefined]
}

function elementsOf({ checker }: Survey, key: ts.Expression): ts.Type {
  const type = checker.getTypeAtLocation(key)
  const known = checker.getBaseConstraintOfType(type) ?? type
  return checker.getNonNullableType(known).getNumberIndexType() ?? checker.getAnyType()
}

/** Whether a key holds no object, so that our prefix match finds what TanStack's would. */
export function isFlatKey(survey: Survey, key: ts.Expression): boolean {
  const isPrimitive = (type: ts.Type): boolean =>
    type.isIntersection() ? type.types.some(isPrimitive) : !!(type.flags & PRIMITIVE)
  return partsOf(elementsOf(survey, key)).every(isPrimitive)
}

/** Whether a key is plain data, as far as its type says: no function, instance or headers. */
export function isPlainKey(survey: Survey, key: ts.Expression): boolean {
  const { checker } = survey
  const seen = new Set<ts.Type>()
  function isPlain(type: ts.Type): boolean {
    if (seen.has(type) || isUntyped(type) || type.flags & PRIMITIVE) return true
    // A type that grows as it is unfolded would never end.
    if (seen.add(type).size > 200) return false
    if (type.isUnion()) return type.types.every(isPlain)
    if (type.isIntersection() && type.types.some(({ flags }) => flags & PRIMITIVE)) return true
    if (checker.isArrayLikeType(type)) return isPlain(type.getNumberIndexType()!)
    if (type.symbol?.name === 'Date') return true
    if (type.getCallSignatures().length || type.symbol?.flags & ts.SymbolFlags.Class) return false
    return type
      .getProperties()
      .every((field) => !/^headers?$/.test(field.name) && isPlain(checker.getTypeOfSymbol(field)))
  }
  return isPlain(elementsOf(survey, key))
}

/** Whether a key carries its data's type, as that of `queryOptions` does. */
export function isTaggedKey({ checker }: Survey, key: ts.Expression): boolean {
  const fields = checker.getTypeAtLocation(key).getProperties()
  return fields.some(({ name }) => name.startsWith('__@dataTagSymbol'))
}
