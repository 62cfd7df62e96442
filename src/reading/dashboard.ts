import { ignore, ignoreFailure } from '../cache/errors'
import { isPlainObject } from '../shared/values'
import type { Client, ClientFetchOptions } from '../client/client'
import { isIdle, type DataOf, type Idle, type Query } from '../client/query'

/** The queries of a dashboard: an object of them, or an array of any length. */
export type Sections = { readonly [name: string]: Query | Idle } | readonly (Query | Idle)[]

/** The constraint for a dashboard's type. An interface has no index signature, so is no `Sections`. */
export type SectionsLike<S> = Sections | (object & { readonly [Name in keyof S]: Query | Idle })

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
    DataOf<S[Name]> | (S[Name] extends Query ? never : undefined)
  >
}

/**
 * Loads every section at once, outside React. A section that fails does not reject the whole.
 *
 * @example
 * const { profile, orders } = await loadDashboard(client, { profile: '/me', orders: '/orders' })
 * if (orders.status === 'fulfilled') console.log(orders.value)
 */
export function loadDashboard<const S extends SectionsLike<S>>(
  client: Client,
  sections: S,
  options?: ClientFetchOptions,
): Promise<SettledSections<S>> {
  const loadAll = async (): Promise<SettledSections<S>> => {
    const loads = mapSections<Query | Idle, Promise<unknown> | undefined>(
      sections as Sections,
      (query) => (isIdle(query) ? undefined : client.fetch(query, options)),
    )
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
    return mapSections(loads, () => outcomes[position++]) as SettledSections<S>
  }
  const settled = loadAll()
  return settled
}
