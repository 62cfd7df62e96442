/**
 * Query-string parameters. An array repeats the name, an object nests as `filter[state]=open`, and
 * `null` and `undefined` are left out.
 */
// An interface has no index signature, so a `Record` alone would refuse users' own types.
export type Params = Record<string, unknown> | URLSearchParams | NotFunction

/** Any object but a function, which alone has this symbol. */
type NotFunction = object & { [Symbol.hasInstance]?: never }

/** Request headers. One that is `undefined` is left out, and `null` removes the client's too. */
export type RequestHeaders =
  Record<string, string | null | undefined> | Headers | [string, string | null][]

/** The options that go to `fetch` as they are. A request's win over its client's. */
// Spelled out, since a server's types have no DOM lib.
export interface FetchOptions {
  /** `'include'` sends cookies to another origin. */
  credentials?: 'include' | 'omit' | 'same-origin' | undefined
  /** How the HTTP cache is used. By default, a reload that was asked for revalidates it. */
  cache?:
    'default' | 'force-cache' | 'no-cache' | 'no-store' | 'only-if-cached' | 'reload' | undefined
  mode?: 'cors' | 'navigate' | 'no-cors' | 'same-origin' | undefined
  /**
   * Saying `'follow'` outright lets a header such as `X-Api-Key` follow to another origin. On a
   * request it also accepts the `signInPage`, as a sign-out may have to.
   */
  redirect?: 'error' | 'follow' | 'manual' | undefined
  /** Lets the request outlive its page. */
  keepalive?: boolean | undefined
  priority?: 'high' | 'low' | 'auto' | undefined
  referrer?: string | undefined
  referrerPolicy?:
    | ''
    | 'no-referrer'
    | 'no-referrer-when-downgrade'
    | 'origin'
    | 'origin-when-cross-origin'
    | 'same-origin'
    | 'strict-origin'
    | 'strict-origin-when-cross-origin'
    | 'unsafe-url'
    | undefined
  integrity?: string | undefined
  /** Next.js's caching options. */
  next?: { revalidate?: number | false; tags?: string[] } | undefined
}

/** The data of a request that has `withHeaders`. */
export interface Reply<Body = unknown, Name extends string = string> {
  body: Body
  status: number
  /** The headers that were asked for, by their names in lower case. One that is absent is `null`. */
  headers: Record<Lowercase<Name>, string | null>
}

/** An HTTP request. */
export interface HttpRequest extends FetchOptions {
  /** A path under the client's `baseUrl`, or an absolute URL. */
  url: string | URL
  params?: Params
  /** In any case. Default `GET`, or `POST` when there is a body. */
  method?: string
  headers?: RequestHeaders
  /** Text, FormData, Blob, URLSearchParams, bytes and streams go as they are; the rest as JSON. */
  body?: unknown
  /** How to read the reply. Default `'json'`, whatever its Content-Type says. */
  as?: 'json' | 'text' | 'blob' | 'arrayBuffer'
  /**
   * Makes the data `{ body, status, headers }`, with these headers of the reply alone.
   *
   * @example
   * const { data } = useFetch({ url: '/todos', withHeaders: ['x-total-count'] })
   */
  withHeaders?: readonly string[] | undefined
}

/** What middleware knows about a request beside the request itself. */
export interface MiddlewareContext {
  /** The API's origin: that of `baseUrl`, else the page's. `undefined` when there is neither. */
  readonly origin?: string
  /** A read is safe to send twice, whatever its method. */
  readonly kind: 'read' | 'write' | 'stream'
  /** Stops the request's timeout until `waiting` has settled, and then starts it afresh. */
  holdTimeout<T>(waiting: Promise<T>): Promise<T>
}

/**
 * A step around each attempt at a request. The first in the list is the outermost.
 *
 * @example
 * const trace: Middleware = (request, next) => {
 *   request.headers.set('x-request-id', crypto.randomUUID())
 *   return next(request)
 * }
 */
export type Middleware = (
  request: Request,
  next: (request: Request) => Promise<Response>,
  context: MiddlewareContext,
) => Promise<Response>

/** How a client talks HTTP. */
export interface HttpOptions extends FetchOptions {
  /** Goes before every relative URL. Its path is kept. */
  baseUrl?: string | URL
  /** Sent to the API's origin only. A function is called for each attempt. */
  headers?:
    RequestHeaders | (() => RequestHeaders | undefined | Promise<RequestHeaders | undefined>)
  /** Default: the global `fetch`, looked up at each call. */
  fetch?: (input: string | Request, init?: RequestInit) => Promise<Response>
  middleware?: readonly Middleware[]
  /** Where the server sends whoever is not signed in: a path, or a test of a URL. That counts as a 401. */
  signInPage?: string | ((url: string) => boolean) | undefined
  /** Turns a reply's JSON text into a value. By default an integer beyond 2^53 becomes a string. */
  parse?: (text: string) => unknown
  /** Turns a request's body into JSON text. By default a Map, a Set or a file in it is refused. */
  stringify?: (value: unknown) => string
  /** The largest reply that is read into memory. Default 128 MiB, and 1 GiB for an array buffer. */
  maxResponseBytes?: number
}

/** A client's options, with what the library adds for one request. */
export interface HttpConfig extends HttpOptions {
  /** Called just before anything goes out. It stops that by throwing. */
  beforeSend?: () => void
  /** Called when any request has met with success. */
  onReply?: () => void
  /** Given by writes, so that an app that only reads does not carry it. */
  encodeForm?: (form: FormData, key: string, config: HttpConfig) => [Blob, string] | undefined
  /** Random text for a form's boundary, from a caller whose attempts outlast the page. */
  boundary?: string
  /** Absent outside browsers. */
  browserCache?: BrowserCache
}

/** Stands in for the client's `fetch` for one request, below all middleware. */
export type Transport = (
  input: string | Request,
  init: RequestInit,
  exchange: Exchange,
) => Promise<Response>

/** One attempt at a request: what middleware is given, and what only the library needs. */
export interface Exchange extends MiddlewareContext {
  origin?: string
  readonly config: HttpConfig
  readonly signal: AbortSignal | undefined
  transport?: Transport | undefined
  /** The URL that was asked for. */
  url?: string
  /** The method and path, for messages. */
  label?: string
  /** The request's own headers, of which a `null` one is not to be sent by anyone. */
  own?: [string, string | null][]
  /** The headers that went out, so that a message can leave their values out. */
  sent?: object
  /** The header for whose sake the browser was told to stay at the page's origin. */
  secret?: string
  /** The status of the last redirect that a POST met, where the platform shows it. */
  postRedirect?: number
  /** Kept alive, because in Node a garbage-collected Request no longer passes an abort on. */
  requests?: Request[]
  /** What a timeout rejects with: a status error whose body is being read, else its own error. */
  failure?: Error
  /** Starts the timeout afresh. Present if it limits a download's silence, and not its length. */
  onProgress?: () => void
  /** Given a body's text, returns its value if the caller has that already. */
  recall?: (text: string) => { body: unknown } | undefined
}

/** What a client knows about the browser's HTTP cache, for one request. */
export interface BrowserCache {
  /** The requests that this session has had answered, and whether the browser may reuse the reply. */
  readonly replies: Map<string, boolean>
  /** Whether a reply from before this session may be another user's. */
  readonly mayHoldOthers: boolean
  /** Whether a reply from that cache may be older than what the app knows. */
  readonly mustRevalidate: boolean | undefined
}
