import { isPlainObject } from '../cache'
import type { RequestQuery } from '../client'
import { encode, isHttpError, pairsOf, resolve, toText, type HttpError } from '../http'
import { encodeBody } from './body'
import type {
  Arguments,
  BodyOf,
  CommonOptions,
  DataWith,
  DefaultAs,
  OperationOptions,
  Plain,
  ReadAs,
} from './call'
import type { ErrorBody, ErrorStatus, Method, OperationOf, PathsWith } from './operation'
import { serializeQuery, type QuerySerializer } from './query'

const PLACEHOLDER = /\{([^{}]+)\}/g

/** A path with its values filled in. Each stays inside its segment, whatever it contains. */
function fillPath(template: string, values?: Record<string, unknown>): string {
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
function fitsPath(template: string, url: string): boolean {
  // Resolved, so that its other characters are escaped as they are in the URL.
  const { pathname } = resolve(`http://api${template.replace(PLACEHOLDER, '*')}`)
  const pattern = pathname.replace(/\W/g, (sign) => (sign === '*' ? '[^/]+' : `\\${sign}`))
  return new RegExp(`${pattern}$`).test(url.split(/[?#]/)[0]!)
}

/** The options of `openapi`. */
export interface OpenApiOptions {
  /** Goes before every path: a path under the client's `baseUrl`, or another API's address. */
  prefix?: string
  /** Joins the items of each array in `query`, such as `','`. Default: the name is repeated. */
  arraySeparator?: string
  /** Writes `query`: a function that gives the query string, or OpenAPI's styles. */
  querySerializer?: QuerySerializer
  // A method, so that its parameter may be annotated more narrowly.
  /** Turns `body` into what is sent. Text goes as JSON, unless the call has a `contentType`. */
  bodySerializer?(body: unknown): unknown
}

/** Makes the request of one operation. It sends nothing. */
type Call<Paths, M extends Method, Markers, Supplied extends string> = <
  Path extends string,
  As extends ReadAs = DefaultAs<OperationOf<Paths, Path, M>>,
  const Name extends string = never,
>(
  // Not a constraint, under which a wrong path would be blamed on the number of arguments.
  path: Path extends PathsWith<Paths, M> ? Path : PathsWith<Paths, M>,
  ...options: Arguments<
    OperationOptions<OperationOf<Paths, Path, M>, Markers, Supplied>,
    CommonOptions<
      OperationOf<Paths, Path, M>,
      BodyOf<OperationOf<Paths, Path, M>, As, Markers>,
      As,
      Name
    >
  >
) => RequestQuery<
  DataWith<BodyOf<OperationOf<Paths, Path, M>, NoInfer<As>, Markers>, NoInfer<Name>>
>

/** What `openapi` returns: a function for each method, and a guard for errors. */
export interface OpenApi<Paths, Markers extends boolean = false, Supplied extends string = never> {
  get: Call<Paths, 'get', Markers, Supplied>
  post: Call<Paths, 'post', Markers, Supplied>
  put: Call<Paths, 'put', Markers, Supplied>
  patch: Call<Paths, 'patch', Markers, Supplied>
  delete: Call<Paths, 'delete', Markers, Supplied>
  head: Call<Paths, 'head', Markers, Supplied>
  options: Call<Paths, 'options', Markers, Supplied>
  /**
   * Whether `error` is an answer from this path with this status. It types `error.body`.
   *
   * @example
   * if (api.isError(error, 'post', '/users', 422)) return error.body.fields
   */
  isError: <
    M extends Method,
    Path extends PathsWith<Paths, M>,
    Status extends ErrorStatus<OperationOf<Paths, Path, M>> & number,
  >(
    error: unknown,
    method: M,
    path: Path,
    status: Status,
  ) => error is HttpError & {
    readonly status: Status
    readonly body: Plain<ErrorBody<OperationOf<Paths, Path, M>, Status>, Markers, '$write'>
  }
}

/** A call's options, whatever its operation. */
interface CallOptions extends Omit<OpenApiOptions, 'prefix'> {
  path?: Record<string, unknown>
  query?: object
  headers?: object
  body?: unknown
  contentType?: string
}

/** `values`, with each array as one piece of text. An empty array is left out. */
function joinArrays(values: object, separator: string): Record<string, unknown> {
  const join = (name: string, value: unknown): unknown => {
    if (isPlainObject(value)) return joinArrays(value, separator)
    if (!Array.isArray(value)) return value
    const items = value.filter((item) => item != null)
    if (!items.length) return undefined
    return items.map((item) => toText(item, `Each item of "${name}"`)).join(separator)
  }
  return Object.fromEntries(pairsOf(values).map(([name, value]) => [name, join(name, value)]))
}

/** The serializer for a call. Its own way to write `query` wins over the API's. */
function serializerOf(shared: OpenApiOptions, own: CallOptions): QuerySerializer | undefined {
  const { querySerializer: mine } = own
  if (!mine) return own.arraySeparator === undefined ? shared.querySerializer : undefined
  return typeof mine === 'function' ? mine : { ...shared.querySerializer, ...mine }
}

function toRequest(
  shared: OpenApiOptions,
  method: string,
  template: string,
  options: CallOptions = {},
): RequestQuery {
  if (typeof template !== 'string') throw new TypeError(`A ${method} needs a path, as a string`)
  const { path, query, headers, body, contentType, arraySeparator, ...others } = options
  const { bodySerializer = shared.bodySerializer } = others
  delete others.bodySerializer
  delete others.querySerializer
  const url = (shared.prefix ?? '').replace(/\/$/, '') + fillPath(template, path)
  const request: RequestQuery = { ...others, url, method }

  const separator = arraySeparator ?? shared.arraySeparator
  const serializer = serializerOf(shared, options)
  if (query && serializer) {
    const search = serializeQuery(query, serializer)
    if (search) request.url = url + (url.includes('?') ? '&' : '?') + search
  } else if (query) request.params = separator ? joinArrays(query, separator) : query
  const encoded = encodeBody(body, contentType, bodySerializer)
  if (encoded.body !== undefined) request.body = encoded.body
  if (headers || encoded.type) {
    // `null` stays, since it removes the client's.
    const own = headers && { ...headers, ...joinArrays(headers, ',') }
    request.headers = { ...(encoded.type && { 'content-type': encoded.type }), ...own }
  }
  return request
}

/**
 * Makes typed requests from the `paths` type that openapi-typescript writes. They are ordinary
 * queries, for any hook or client. Give `true` as a second type argument if the types were written
 * with `--read-write-markers`. A third names the headers that the client supplies, which no call
 * then has to give.
 *
 * @example
 * const api = openapi<paths>()
 * useFetch(api.get('/users/{id}', { path: { id } }))
 * useMutation({ request: (body: NewUser) => api.post('/users', { body }) })
 */
export function openapi<
  Paths extends object,
  Markers extends boolean = false,
  Supplied extends string = never,
>(options?: OpenApiOptions): OpenApi<Paths, Markers, Supplied>
export function openapi(options: OpenApiOptions = {}): Record<keyof OpenApi<object>, unknown> {
  for (const name of ['prefix', 'arraySeparator'] as const) {
    if (typeof (options[name] ?? '') !== 'string') throw new TypeError(`${name} must be a string`)
  }
  const { querySerializer = {}, bodySerializer } = options
  if (Object(querySerializer) !== querySerializer) {
    throw new TypeError('querySerializer must be a function or an object')
  }
  if (bodySerializer && typeof bodySerializer !== 'function') {
    throw new TypeError('bodySerializer must be a function')
  }
  const call = (method: string) => (path: string, own?: CallOptions) =>
    toRequest(options, method, path, own)
  return {
    get: call('GET'),
    post: call('POST'),
    put: call('PUT'),
    patch: call('PATCH'),
    delete: call('DELETE'),
    head: call('HEAD'),
    options: call('OPTIONS'),
    isError: (error: unknown, _method: Method, path: string, status: number) =>
      isHttpError(error, status) && fitsPath(path, error.url),
  }
}
