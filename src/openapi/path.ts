import { encode, resolve, toText } from '../http'

const PLACEHOLDER = /\{([^{}]+)\}/g

/** A path with its values filled in. Each stays inside its segment, whatever it contains. */
export function fillPath(template: string, values?: Record<string, unknown>): string {
  const fill = (segment: string): string => {
    let what: string | undefined
    const filled = segment.replace(PLACEHOLDER, (_, name: string) => {
      const label = (what = `The path value "${name}" of ${template}`)
      const value = values?.[name]
      if (value == null) throw new TypeError(`${label} is missing`)
      return [value]
        .flat()
        .map((item) => encode(toText(item, label)))
        .join(',')
    })
    // These name another resource, and browsers resolve dot segments even when they are escaped.
    if (what && /^\.{0,2}$/.test(filled)) throw new TypeError(`${what} cannot be "${filled}"`)
    return filled
  }
  return template.split('/').map(fill).join('/')
}

/** Whether a URL's path ends as this template would, with any values. */
export function fitsPath(template: string, url: string): boolean {
  // Resolved, so that its other characters are escaped as they are in the URL.
  const { pathname } = resolve(`http://api${template.replace(PLACEHOLDER, '*')}`)
  const pattern = pathname.replace(/\W/g, (sign) => (sign === '*' ? '[^/]+' : `\\${sign}`))
  return new RegExp(`${pattern}$`).test(url.split(/[?#]/)[0]!)
}
