import type { HttpHandler } from 'msw'
import { createClient, type Client, type ClientOptions } from 'react-freshet'
import { countSubscribers } from './log/count-subscribers'
import { createRequestLog, type RequestLog } from './log/request-log'
import { createNetwork, type Conditions, type Network } from './server/network'
import { API_ROOT } from './server/paths'
import { routeFetch } from './server/route-fetch'
import { serve, type Server } from './server/serve'
import { createStore, type Store } from './store'

/** A story's demo. Storybook merges a story's options over those of its file. */
export interface DemoOptions extends Partial<Conditions> {
  /** What the story shows, in a sentence or two. Text in backticks is set as code. */
  summary?: string
  /** What a visitor might try. */
  hint?: string
  /** Gives the app the whole width, and puts the network and the log under it. */
  wide?: boolean
  /** The code that a user would write, by file name. Import each with `?raw`. */
  source?: Record<string, string>
  /** MSW handlers for routes under `/api`. Called on each run, so state made here starts fresh. */
  api?: (demo: DemoServer) => HttpHandler[]
  /** Options for the story's client, such as middleware. Called on each run. */
  client?: (demo: DemoServer) => ClientOptions
  /** Switches to show beside the sliders. Handlers read them with `isOn(name)`. */
  switches?: Record<string, { label?: string; on?: boolean }>
  /** Runs before the first render: hold a request, or attach something to the client. */
  setup?: (demo: Demo) => void | Promise<void>
  /** What differs while the story's script plays, such as a network that never fails by chance. */
  forScript?: Partial<Conditions> & Pick<DemoOptions, 'switches'>
  /** The story stores things in the browser, so after its script it restarts on the visitor's own. */
  stores?: boolean
}

/** The server's side of a running demo. */
export interface DemoServer {
  network: Network
  log: RequestLog
  switches: Store<Record<string, boolean>>
  isOn(name: string): boolean
  /** Whether the story's script plays in this run. It must then leave alone what a visitor stored. */
  isScripted: boolean
  /** Aborts when the story ends. Stop timers and connections on it. */
  signal: AbortSignal
}

/** One run of a story. Play functions get it as `demo`, and components from `useDemo()`. */
export interface Demo extends DemoServer {
  id: number
  options: DemoOptions
  client: Client
  /** The demo API, for what does not go through `fetch`. */
  answer: Server
}

/** The `parameters` of a story or a file of stories, with their types checked. */
export function defineDemo(options: DemoOptions): { demo: DemoOptions } {
  return { demo: options }
}

let lastId = 0

/** Starts a fresh API, log and client, which last until `signal` aborts. */
export async function startDemo(
  given: DemoOptions,
  isScripted: boolean,
  signal: AbortSignal,
): Promise<Demo> {
  const options = { ...given, ...(isScripted && given.forScript) }
  const { latency = 400, failureRate = 0 } = options
  const switches = createStore(
    Object.fromEntries(
      Object.entries(options.switches ?? {}).map(([name, { on = false }]) => [name, on]),
    ),
  )
  const server: DemoServer = {
    network: createNetwork({ latency, failureRate }),
    log: createRequestLog(),
    switches,
    isOn: (name) => switches.get()[name] ?? false,
    isScripted,
    signal,
  }
  const answer = serve(options.api?.(server) ?? [], server.network)
  routeFetch(answer, server.log, signal)

  const client = createClient({
    user: false,
    baseUrl: API_ROOT,
    // Bound now, so that a client which outlives its story cannot reach the next story's API.
    fetch: window.fetch,
    // A story is a frame, which gains focus on the first click. That would add stray requests.
    refetchOnFocus: false,
    ...options.client?.(server),
  })
  countSubscribers(client, server.log)

  const demo = { ...server, id: ++lastId, options, client, answer }
  await options.setup?.(demo)
  // Holds are for a script to release. A visitor gets a server that answers.
  if (!isScripted) server.network.releaseAll()
  return demo
}
