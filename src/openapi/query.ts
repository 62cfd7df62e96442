import { encode, pairsOf, toText } from '../http'
import { isPlainObject } from '../shared/values'

/** How `query` is written, in the terms of OpenAPI's `style` and `explode`. */
export interface QueryStyles {
  /** Default: `form`, exploded, which repeats the name. */
  array?: { style: 'form' | 'spaceDelimited' | 'pipeDelimited'; explode: boolean }
  /** Default: `deepObject`, which writes `filter[state]=open`. */
  object?: { style: 'form' | 'deepObject'; explode: boolean }
  /** Leaves reserved characters such as `/` unescaped, but for those that would end a value. */
  allowReserved?: boolean
}

/** A function that writes a query string, or the styles to write it in. */
export type QuerySerializer<Query = Record<string, unknown>> =
  ((query: Query) => string) | QueryStyles

const SEPARATORS = { form: ',', spaceDelimited: '%20', pipeDelimited: '|' }

/** A query string, without its `?`. */
export function serializeQuery(query: object, serializer: QuerySerializer): string {
  if (typeof serializer !== 'function') return inStyles(query, serializer)
  const text: unknown = serializer(query as Record<string, unknown>)
  if (typeof text !== 'string') throw new TypeError('querySerializer must return a string')
  // A bare `#` would cut off the rest.
  return text.replace(/^\?/, '').replace(/#/g, '%23')
}

function inStyles(query: object, { array, object, allowReserved }: QueryStyles): string {
  const escape = (name: string, value: unknown): string => {
    const text = encode(toText(value, `The param "${name}"`))
    return allowReserved ? text.replace(/%(24|2[CF]|3[ABDF]|40|5[BD])/g, decodeURIComponent) : text
  }
  const write = (name: string, value: unknown): string[] => {
    const pair = (text: string): string[] => [`${encode(name)}=${text}`]
    const list = (items: unknown[], separator: string): string[] =>
      items.length ? pair(items.map((item) => escape(name, item)).join(separator)) : []

    if (Array.isArray(value)) {
      const items = value.filter((item) => item != null)
      if (array?.explode === false) return list(items, SEPARATORS[array.style] ?? ',')
      return items.flatMap((item) => pair(escape(name, item)))
    }
    if (!isPlainObject(value)) return pair(escape(name, value))
    const isForm = object?.style === 'form'
    if (isForm && object.explode === false) return list(pairsOf(value).flat(), ',')
    return pairsOf(value).flatMap(([field, item]) =>
      write(isForm ? field : `${name}[${field}]`, item),
    )
  }
  return pairsOf(query)
    .flatMap(([name, value]) => write(name, value))
    .join('&')
}
