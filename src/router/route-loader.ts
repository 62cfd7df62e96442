import type { LoaderFunctionArgs } from 'react-router'
import {
  abortError,
  ignore,
  ignoreFailure,
  isOutdated,
  isPlainObject,
  restore,
  type Fields,
} from '../cache'
import {
  cacheOf,
  identify,
  isIdle,
  userWatches,
  type Client,
  type ClientFetchOptions,
  type DataOf,
  type Idle,
  type Query,
} from '../client'
import { HttpError } from '../http'
import { isList, type InfiniteData } from '../lists'
import { mapSections } from '../reading'
import { clientFor, type ClientSource } from './client-source'
import { obeySignOut, toRouteError } from './route-error'

/** A list of any page and cursor. */
interface AnyList {
  key: readonly unknown[]
  initial: unknown
  page: (cursor: never) => Query
  next: (page: never, cursor: never, pages: never, cursors: never) => unknown
}

type Section = Query | AnyList | Idle

type Sections = { readonly [name: string]: Query | Idle } | readonly (Query | Idle)[]

/** An object or an array of sections. An interface has no index signature, so `S` lends its names. */
type RouteSections<S> =
  | { readonly [name: string]: Section }
  | readonly Section[]
  | (object & { readonly [Name in keyof S]: Section })

/** The data of a query or a list. One that is written in place has only its `page` to tell by. */
type DataOfSection<S> = S extends AnyList & { page: (cursor: infer Cursor) => infer PageQuery }
  ? '~data' extends keyof S
    ? DataOf<S>
    : InfiniteData<DataOf<PageQuery>, Cursor>
  : DataOf<S>

/** What a loader gives: a query's data, or each section's, which is `undefined` if that failed. */
type Loaded<Wanted> = Wanted extends Idle
  ? null
  : Wanted extends Query | AnyList
    ? DataOfSection<Wanted>
    : { -readonly [Name in keyof Wanted]: DataOfSection<Wanted[Name]> | undefined }

function isSections(wanted: Query | Sections): wanted is Sections {
  if (Array.isArray(wanted)) return true
  return isPlainObject(wanted) && !('url' in wanted) && !Array.isArray((wanted as Fields).key)
}

/** Whether the API has said that this is not there, or not for this user. */
function isRefusal(error: unknown): boolean {
  return error instanceof HttpError && error.status < 500 && ![408, 429].includes(error.status)
}

async function load(client: Client, query: Query, options: ClientFetchOptions): Promise<unknown> {
  const cache = cacheOf(client)
  const id = identify(query)
  const { session } = cache
  const restoring = client.get(query) === undefined && restore(cache, id)
  if (restoring) {
    await restoring
    if (cache.session !== session) throw abortError()
  }
  const cached = client.get(query)

  // Data that is only old is shown at once. Data that a write or an error has put in doubt is not.
  const entry = cache.entries.get(id)!
  if (cached !== undefined && !isOutdated(entry) && !entry.error) {
    void client.prefetch(query, options)
    return cached
  }
  try {
    return await client.fetch(query, options)
  } catch (failure) {
    ignoreFailure(failure)
    const kept = client.get(query)
    if (kept === undefined || options.signal!.aborted || isRefusal(failure)) throw failure
    return kept
  }
}

async function loadSections(
  client: Client,
  sections: Sections,
  options: ClientFetchOptions,
): Promise<unknown> {
  const loads = mapSections<Query | Idle, unknown>(sections, (query) => {
    if (isIdle(query)) return undefined
    // A malformed query is a fault of the route, and must not pass for a section that failed.
    identify(query, !isList(query))
    return load(client, query, options).catch(ignoreFailure)
  })
  const results = await Promise.all(Object.values(loads))
  options.signal!.throwIfAborted()
  let position = 0
  return mapSections(loads, () => results[position++])
}

/** What `run` gives, if its session has lasted. A sign-out aborts the loads and outdates their data. */
async function inOneSession(
  client: Client,
  run: () => Promise<unknown>,
  mayStartOver = true,
): Promise<unknown> {
  const cache = cacheOf(client)
  // sign-out action ── the router runs its loaders ── the server says who is left
  if (cache.session.doubt === 'changing') await userWatches.get(cache)!.answered()
  const { session } = cache
  const outcome = run()
  await outcome.catch(ignore)
  if (cache.session === session) return outcome
  await obeySignOut(session)
  // Only once, as a 401 may clear each time. After a quiet sign-out the old token may still be about.
  if (mayStartOver && cache.session.reload !== false) return inOneSession(client, run, false)
  // A failure says more than the abort does.
  await outcome
  throw abortError()
}

/**
 * A React Router loader that fills the cache before its route renders, from a query, a list or
 * several of them. Cached data answers at once, and reloads in the background if it is stale.
 * On a server, `client` is a function that returns the client of the request.
 *
 * @example
 * const loader = routeLoader(client, ({ params }) => url`/contacts/${params.id}`)
 */
export function routeLoader<
  const Wanted extends Section | RouteSections<Wanted>,
  Args extends { request: Request } = LoaderFunctionArgs,
>(
  client: ClientSource<Args>,
  select: (args: Args) => Wanted,
  options?: Omit<ClientFetchOptions, 'signal'>,
): (args: Args) => Promise<Loaded<Wanted>>
export function routeLoader(
  source: ClientSource<LoaderFunctionArgs>,
  select: (args: LoaderFunctionArgs) => Query | Idle | Sections,
  options?: ClientFetchOptions,
): (args: LoaderFunctionArgs) => Promise<unknown> {
  return async (args) => {
    const client = clientFor(source, args)
    const wanted = select(args)
    if (isIdle(wanted)) return null
    const withSignal = { ...options, signal: args.request.signal }
    try {
      return await inOneSession(client, () =>
        isSections(wanted)
          ? loadSections(client, wanted, withSignal)
          : load(client, wanted, withSignal),
      )
    } catch (error) {
      throw toRouteError(error)
    }
  }
}
