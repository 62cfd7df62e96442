import { encode, toText } from './url'

/**
 * Builds a URL in which each value stays one piece of text, whatever it contains. Throws for
 * `undefined` and `null`, and for a value that would move the path: `.`, `..` or an empty segment.
 *
 * @example
 * useFetch(url`/users/${name}/repos?sort=${order}`)
 */
export function url(
  parts: TemplateStringsArray,
  ...values: (string | number | boolean | bigint | Date)[]
): string {
  return values.reduce<string>((built, value, index) => {
    const what = `Value ${index + 1} of url\`${parts.join('${}').split('?')[0]}\``
    if (value == null) throw new TypeError(`${what} is ${value}`)
    const text = encode(toText(value, what))
    const rest = parts[index + 1]!
    // Servers and browsers resolve dot segments even when they are escaped.
    const segment = built.slice(built.lastIndexOf('/') + 1) + text + rest.split(/[/?#]/)[0]!
    const isComplete = /[/?#]/.test(rest) || index === values.length - 1
    const movesPath = /^\.\.?$/.test(text) || (isComplete && /^\.{0,2}$/.test(segment))
    if (movesPath && !/[?#]/.test(built)) throw new TypeError(`${what} cannot be "${text}"`)
    return built + text + rest
  }, parts[0]!)
}
