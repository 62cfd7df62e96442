import { ignore, ignoreFailure } from '../cache/errors'
import { isPlainObject, type Fields } from '../shared/values'
import type { Client, ClientFetchOptions } from '../client/client'
import { isIdle, type DataOf, type Idle, type Query } from '../client/query'
import type { UseFetchOptions } from './result'

/** The queries of a dashboard: an object of them, or an array of any length. */
export type Sections = { readonly [name: string]: Query | Idle } | readonly (Query | Idle)[]

/** One part of a dashboard. */
export type Section = Query | Idle | { query: Query | Idle; select: unknown }

/** `Sections`, of which some may have a `select`. */
export type MixedSections = { readonly [name: string]: Section } | readonly Section[]

/** Checks sections, and types the argument of each `select`. `Q` is inferred to hold their queries. */
export type Selectors<Q> = {
  readonly [Name in keyof Q]:
    { query: Q[Name]; select: (data: DataOf<Q[Name]>) => unknown } | Query | Idle
}

/** The data of a section. */
export type SectionData<S> = S extends { query: unknown; select(data: never): infer T }
  ? T
  : DataOf<S>

/** A section's query, and its options: the dashboard's, but for those that it has of its own. */
export function resolveSection<Options extends object>(
  section: Section,
  shared: Options | undefined,
): { query: Query | Idle; options: (Options & Pick<UseFetchOptions, 'select'>) | undefined } {
  const isSelected = isPlainObject(section) && 'select' in section && 'query' in section
  const query = (isSelected ? section.query : section) as Query | Idle
  let options = isSelected ? ({ ...shared, select: section.select } as Options) : shared
  for (const name in shared) {
    // A hook's options outrank its query's, so the dashboard's must step aside.
    if ((query as Fields | undefined)?.[name] !== undefined)
      options = { ...options!, [name]: undefined }
  }
  return { query, options }
}

/** `sections` in the same shape, each replaced by what `transform` makes of it. */
export function mapSections<In, Out>(
  sections: { readonly [name: string]: In } | readonly In[],
  transform: (section: In, name: string | number) => Out,
): Record<string, Out> | Out[] {
  if (Array.isArray(sections)) return [...(sections as In[])].map(transform)
  if (!isPlainObject(sections)) {
    throw new TypeError('A dashboard needs an object or an array of queries')
  }
  return Object.fromEntries(
    Object.entries(sections).map(([name, section]) => [name, transform(section as In, name)]),
  )
}

/** What `loadDashboard` gives for each section. An idle one is fulfilled with `undefined`. */
type SettledSections<S> = {
  -readonly [Name in keyof S]: PromiseSettledResult<
    SectionData<S[Name]> | (S[Name] extends Query | { query: Query } ? never : undefined)
  >
}

/**
 * Loads every section at once, outside React. A section that fails does not reject the whole.
 *
 * @example
 * const { profile, orders } = await loadDashboard(client, { profile: '/me', orders: '/orders' })
 * if (orders.status === 'fulfilled') console.log(orders.value)
 */
export function loadDashboard<const S extends object, const Q>(
  client: Client,
  sections: S & Selectors<Q>,
  options?: ClientFetchOptions,
): Promise<SettledSections<S>>
// For a caller whose own `S` is generic.
export function loadDashboard<const S extends Sections>(
  client: Client,
  sections: S,
  options?: ClientFetchOptions,
): Promise<SettledSections<S>>
export function loadDashboard(
  client: Client,
  sections: MixedSections,
  options?: ClientFetchOptions,
): Promise<unknown> {
  const loadAll = async (): Promise<unknown> => {
    const loads = mapSections<Section, Promise<unknown> | undefined>(sections, (section) => {
      const { query, options: own } = resolveSection(section, options)
      if (isIdle(query)) return undefined
      return client.fetch(query, own).then(own?.select)
    })
    const all = Object.values(loads)
    try {
      await Promise.all(all.map((load) => load?.catch(ignoreFailure)))
    } catch (steering) {
      // A redirect is for a caller who waits. Left unhandled, it would end a server's process.
      settled.catch(ignore)
      throw steering
    }
    const outcomes = await Promise.allSettled(all)
    let position = 0
    return mapSections(loads, () => outcomes[position++])
  }
  const settled = loadAll()
  return settled
}
