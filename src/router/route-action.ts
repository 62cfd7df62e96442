import { redirect, type ActionFunctionArgs, type Params } from 'react-router'
import { ignore, statusOf } from '../cache'
import { cacheOf } from '../client'
import { checkMutation, runWrite, type Mutation } from '../writes'
import { HttpError } from '../http'
import { isFrameworkSignal } from '../shared/framework-signals'
import { clientFor, type ClientSource } from './client-source'
import { obeySignOut, routeData, toRouteError, type RouteData } from './route-error'

/** What a `<Form>` or a fetcher sent. `Values` is your word for its shape, and is not checked. */
export interface Submission<Values = Record<string, unknown>> {
  /** A form's fields, with a list for a name that repeats; or the JSON or text that was submitted. */
  values: Values
  /** The form as it came. Send this as the body when it holds files. */
  formData: FormData | undefined
  /** The route's params. */
  params: Params
  /** In upper case. */
  method: string
}

/** The options of `routeAction`. */
export interface RouteActionOptions<Variables, Result> {
  /** Makes the write's variables, for a definition that takes something other than a submission. */
  variables?: (submission: Submission) => Variables
  /** Where to go after a success. With `undefined` the result becomes the action data. */
  redirect?: (result: Result, variables: Variables) => string | undefined
  /**
   * Makes action data of a failure, so that the form stays as it was typed. With `undefined`, the
   * body of a 400 or 422 is the action data, and any other failure goes to the error boundary.
   */
  errorData?: (error: Error, variables: Variables) => unknown
}

/** What an action needs of the router's arguments. */
type ActionArgs = { request: Request; params: Params }

/** The write's result, a refusal's body, or a redirect. */
type Action<Args, Result> = (args: Args) => Promise<Result | RouteData | Response>

function fieldsOf(formData: FormData): Record<string, unknown> {
  const lists = new Map<string, unknown[]>()
  formData.forEach((value, name) => {
    if (!lists.get(name)?.push(value)) lists.set(name, [value])
  })
  return Object.fromEntries(
    Array.from(lists, ([name, values]) => [name, values.length > 1 ? values : values[0]]),
  )
}

async function readSubmission({ request, params }: ActionArgs): Promise<Submission<unknown>> {
  const { method, headers } = request
  const type = headers.get('content-type')?.split(';')[0]!.toLowerCase() ?? ''
  if (request.bodyUsed) throw new TypeError('The submission was read already: read request.clone()')
  try {
    if (/form-(data|urlencoded)/.test(type)) {
      const formData = await request.formData()
      return { values: fieldsOf(formData), formData, params, method }
    }
    const text = await request.text()
    const values: unknown = !text ? {} : /json/.test(type) ? JSON.parse(text) : text
    return { values, formData: undefined, params, method }
  } catch (error) {
    if (request.signal.aborted) throw error
    throw routeData(`The submission is not valid ${type}`, 400)
  }
}

/** A redirect leaves once the next page's loaders end, so a deleted path's reload waits its longest. */
const LEAVING = { callbacks: () => ({ onSuccess: ignore }), afterTransitions: ignore }

/**
 * A React Router action that runs a write, with its optimistic edits and invalidation. The body of
 * a 400 or 422 reply becomes the action data; other failures go to the route's error boundary,
 * unless `errorData` takes them. On a server, `client` is a function that returns the client of the request.
 *
 * @example
 * const action = routeAction(client, { request: ({ values }) => ({ url: '/contacts', body: values }) })
 */
export function routeAction<
  Variables,
  Result = unknown,
  Args extends ActionArgs = ActionFunctionArgs,
>(
  client: ClientSource<Args>,
  definition: Mutation<Variables, Result>,
  options: RouteActionOptions<Variables, Result> & { variables: unknown },
): Action<Args, Result>
export function routeAction<
  Values = Record<string, unknown>,
  Result = unknown,
  Args extends ActionArgs = ActionFunctionArgs,
>(
  client: ClientSource<Args>,
  definition: Mutation<Submission<Values>, Result>,
  options?: Omit<RouteActionOptions<Submission<Values>, Result>, 'variables'>,
): Action<Args, Result>
export function routeAction(
  source: ClientSource<ActionArgs>,
  definition: Mutation<never>,
  options?: RouteActionOptions<never, unknown> | RouteActionOptions<unknown, unknown>,
): Action<ActionArgs, unknown> {
  checkMutation(definition)
  const {
    variables: toVariables,
    redirect: toPath,
    errorData,
  } = (options ?? {}) as RouteActionOptions<unknown, unknown>
  return async (args) => {
    const client = clientFor(source, args)
    // Reading a body takes time, in which the user may change.
    const cache = cacheOf(client)
    const submitter = { session: cache.session }
    const submission = (await readSubmission(args)) as Submission
    const variables = toVariables ? toVariables(submission) : submission
    let result
    try {
      const call = { ...submitter, ...(toPath && LEAVING) }
      result = await runWrite(cache, definition as Mutation<unknown>, variables, call)
    } catch (error) {
      if (cache.session !== submitter.session) await obeySignOut(submitter.session)
      // A redirect is no failure, and what one user has typed is not for the next.
      else if (!isFrameworkSignal(error)) {
        const data = errorData?.(error as Error, variables)
        const status = statusOf(error as Error)
        if (data !== undefined) return routeData(data, status >= 400 ? status : 503)
      }
      const isInvalid = error instanceof HttpError && [400, 422].includes(error.status)
      if (isInvalid) return toRouteError(error)
      throw toRouteError(error)
    }
    const path = toPath?.(result, variables)
    return path === undefined ? (result ?? null) : redirect(path)
  }
}
