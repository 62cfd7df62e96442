import { checkSession, isOpen, toError, type Session } from '../cache'
import {
  READ_TIMEOUT,
  request as requestOnce,
  toObject,
  withTimeout,
  type Client,
  type DirectRequest,
} from '../client'
import {
  isBrowser,
  NetworkError,
  resolve,
  type Exchange,
  type Middleware,
  type MiddlewareContext,
} from '../http'
import { configOf, discard, isRefresh, type Config } from './exchange'
import { checkFunction } from './options'
import { createTokens, unlessAborted, watchSignOuts, type Ticket } from './tokens'

/** The options of `auth`. */
export interface AuthOptions {
  /** The current access token, read for each request. Without one, no header is sent. */
  token: () => string | null | undefined
  /**
   * Gets a new token, and stores it where `token` reads it. Use the `request` that it is given:
   * any other call through the client would wait for this very refresh. That and `signal` abort at
   * a sign-out, so that the next user is not left with this one's token.
   */
  refresh: (context: {
    readonly request: Client['request']
    readonly signal: AbortSignal
  }) => PromiseLike<unknown>
  /** Called once when `refresh` fails, unless the server is out of reach or busy: sign out here. */
  onFailure?: (error: Error) => void
}

/**
 * Sends a bearer token to the API's origin. On a 401 it refreshes the token, once for any number
 * of requests, and sends each of them once more.
 *
 * @example
 * auth({
 *   token: () => session.token,
 *   refresh: async ({ request }) => {
 *     session = await request<Session>({ url: '/session', method: 'POST' })
 *   },
 *   onFailure: () => client.clear(),
 * })
 */
export function auth(options: AuthOptions): Middleware {
  const { token, refresh, onFailure = () => {} } = Object(options) as AuthOptions
  checkFunction('token', token)
  checkFunction('refresh', refresh)
  checkFunction('onFailure', onFailure)

  const tokens = createTokens(
    () => checkToken(token()),
    // A callback that throws or rejects must not change how the waiting requests end.
    (thrown) => void (async () => onFailure(toError(thrown)))().catch(console.error),
  )

  const signOuts = watchSignOuts()

  return async (request, next, context) => {
    if (!isForApi(request, context) || isRefresh(context)) return next(request)
    const { signal } = request
    const { session, beforeSend } = configOf(context)
    const hasEnded = (): boolean => {
      // This throws for a write. Its 401 is about the last user, and must not sign the next one out.
      beforeSend?.()
      return !!session && !isOpen(session)
    }

    // The old token is known to be bad. The timeout runs on, in case the refresh never ends.
    while (tokens.refreshing()) await unlessAborted(tokens.refreshing()!, signal)
    const ticket = tokens.ticket(session)
    // A `client.request` may outlast its session, but by then the token is the next user's.
    if (ticket.token && session?.signal.aborted) checkSession(session)
    const send = (source: Request, used: Ticket): Promise<Response> => {
      signOuts.note(session, used)
      return next(authorize(request, source, used))
    }
    const response = await send(request.clone(), ticket)
    if (response.status !== 401 || hasEnded() || signOuts.isOut(session, ticket)) return response

    const renew = (): Promise<boolean> =>
      inTurnWithTabs(context, session, async () => {
        // The tab that went first may have stored a token for all, or signed out.
        if (checkToken(token()) !== ticket.token) return false
        await refresh(refreshContext(context, session))
        return true
      })
    const recovery = tokens.recover(ticket, renew, session?.signal)
    const isRecovered = await unlessAborted(recovery, signal)
    // A 401 would end a read or a stream for good, with its user still signed in. After this they
    // try again. A write keeps its 401, which says that it was not applied.
    const cause = context.kind !== 'write' && tokens.outage()
    if (!(isRecovered || cause) || hasEnded()) return response
    discard(response)
    if (!isRecovered) throw new NetworkError('The token could not be refreshed for now', { cause })
    return send(request, tokens.ticket())
  }
}

/** Whether the token belongs on a request: it is for the API, and says nothing of credentials. */
function isForApi(request: Request, context: MiddlewareContext): boolean {
  const { origin, own } = context as Exchange
  if (!origin) throw new TypeError('auth needs a baseUrl, to know where the token may be sent')
  const isRemoved = own?.some(([name, value]) => name === 'authorization' && value === null)
  return (
    resolve(request.url).origin === origin && !request.headers.has('authorization') && !isRemoved
  )
}

/**
 * Runs `task` when no other tab is refreshing for this API, since a refresh cookie may work only
 * once. The wait times out as a read does. A server's clients are different users, and never wait.
 */
function inTurnWithTabs<T>(
  context: MiddlewareContext,
  session: Session | undefined,
  task: () => Promise<T>,
): Promise<T> {
  const locks = isBrowser() && navigator.locks
  if (!locks) return task()
  return withTimeout(configOf(context), 'read', undefined, session?.signal, (exchange) => {
    exchange.label = "The wait for another tab's refresh"
    let running: Promise<T> | undefined
    const run = (): Promise<T> => (running ??= exchange.holdTimeout(task()))
    const signal = exchange.signal!
    // A sandboxed frame is refused any lock, and goes without.
    return locks
      .request(`react-freshet:refresh:${context.origin}`, { signal }, run)
      .catch((thrown: unknown) => (signal.aborted ? Promise.reject(thrown) : run()))
  })
}

function checkToken(token: unknown): string | undefined {
  if (!token) return undefined
  // Checked here, because the platform's message for a bad header would quote the token.
  if (typeof token === 'string' && /^[ -~]+$/.test(token)) return token
  throw new TypeError("auth's token must return printable ASCII text, or undefined")
}

/** `request` with the ticket's token. It uses up the body of `source`. */
function authorize(request: Request, source: Request, { token }: Ticket): Request {
  // In Node, the signal of a clone stops following the original's at the next garbage collection.
  const authorized = new Request(source, { signal: request.signal })
  if (token) authorized.headers.set('authorization', `Bearer ${token}`)
  return authorized
}

/** What `refresh` is given. Its requests have a timeout by default, as everything else waits for it. */
function refreshContext(
  context: MiddlewareContext,
  session: Session | undefined,
): Parameters<AuthOptions['refresh']>[0] {
  const own = configOf(context)
  const { signal } = session ?? new AbortController()
  const config: Config = { ...own, timeout: own.timeout ?? READ_TIMEOUT, isRefresh: true }
  const request = async (input: string | DirectRequest): Promise<unknown> => {
    const direct = toObject(input) as DirectRequest
    return unlessAborted(
      requestOnce(config, { ...direct, signal: direct?.signal ?? signal }),
      signal,
    )
  }
  return { request: request as Client['request'], signal }
}
