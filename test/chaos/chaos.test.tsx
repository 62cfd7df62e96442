import { getEventListeners } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { createClient, HttpError, NetworkError, TimeoutError } from 'react-freshet'
import { auth, circuitBreaker, CircuitOpenError, limit, mirrors } from 'react-freshet/middleware'
import { SocketClosedError } from 'react-freshet/stream'
import { expect, test, vi } from 'vitest'
import { WebSocket } from 'ws'
import { collectGarbage, until } from '../http/helpers'
import { serve } from '../support/server'
import { choose, SEED, tally } from './dice'
import { MIX, operationsOf, SAVED, TIMEOUT } from './operations'
import { FAULTS, startServers } from './servers'

const OPERATIONS = Number(process.env.CHAOS_OPERATIONS ?? 300)
const WORKERS = 16
const SLOTS = 8
const COOLDOWN = 25
/** An operation that takes this long has hung. */
const DEADLINE = 60_000
const TYPED = [HttpError, NetworkError, TimeoutError, CircuitOpenError, SocketClosedError]

function startClient({ api, mirror, token }) {
  const session = { token: token(), refreshes: 0, signOuts: 0 }
  const sent = []
  const client = createClient({
    baseUrl: api.url,
    headers: { 'x-key': 'secret' },
    timeout: TIMEOUT,
    retryDelay: 5,
    staleTime: 0,
    gcTime: 0,
    middleware: [
      auth({
        token: () => session.token,
        async refresh({ request }) {
          session.token = await request({ url: `/refresh/${++session.refreshes}`, method: 'POST' })
        },
        // The user signs in again.
        onFailure: () => (session.token = `signed-in-${++session.signOuts}`),
      }),
      mirrors([mirror.url], { hedgeAfter: TIMEOUT / 4 }),
      circuitBreaker({ threshold: 3, cooldown: COOLDOWN }),
      limit(SLOTS),
      (request, next) => (sent.push(new WeakRef(request)), next(request)),
    ],
  })
  client.set(SAVED, 0)
  return { client, session, sent }
}

/** Runs one operation. Returns `'ok'` or its error's name, and throws if it went wrong. */
async function outcomeOf(kind, id, operation) {
  let timer
  const hang = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new Error('It hung')), DEADLINE)
  })
  try {
    await Promise.race([operation(id), hang])
    return 'ok'
  } catch (error) {
    const isAbort = kind === 'abortedRead' && error.name === 'AbortError'
    if (isAbort || TYPED.some((type) => error instanceof type)) return error.name
    throw new Error(`${kind} ${id} went wrong with seed ${SEED}`, { cause: error })
  } finally {
    clearTimeout(timer)
  }
}

/** A run proves something only if every fault struck, and every kind of operation could succeed. */
function missingFrom(outcomes, faults) {
  const goalOf = (kind) => (kind === 'abortedRead' ? 'AbortError' : 'ok')
  return [
    ...[...Object.keys(FAULTS), '401'].filter((fault) => !faults[fault]),
    ...Object.keys(MIX).filter((kind) => !outcomes[kind][goalOf(kind)]),
  ]
}

/** Otherwise one open circuit would fail every operation that is left. */
async function untilCircuitCloses(client, id) {
  const ping = () => client.request({ url: `/batch/ping-${id}`, body: [] }).catch((error) => error)
  while ((await ping()) instanceof CircuitOpenError) await sleep(COOLDOWN)
}

async function runAll(client, operations, faults) {
  const outcomes = Object.fromEntries(Object.keys(MIX).map((kind) => [kind, {}]))
  let started = 0
  async function work() {
    // A machine so slow that attempts time out by themselves may need a few more.
    while (started < OPERATIONS + (missingFrom(outcomes, faults).length ? 1000 : 0)) {
      const id = String(started++)
      const kind = choose(MIX, 'kind', id)
      const outcome = await outcomeOf(kind, id, operations[kind])
      tally(outcomes[kind], outcome)
      if (outcome === 'CircuitOpenError') await untilCircuitCloses(client, id)
    }
  }
  await Promise.all(Array.from({ length: WORKERS }, work))
  return outcomes
}

function expectNoRepeatedWrite({ api, mirror }) {
  const histories = {}
  for (const { url, wasRefused } of api.requests) {
    if (/^\/(write|ndjson|refresh)/.test(url)) (histories[url] ??= []).push(!!wasRefused)
  }
  const repeated = Object.entries(histories).filter(([, history]) => history.length > 1)
  expect(repeated.filter(([, history]) => history.length > 2 || !history[0])).toEqual([])
  const misplaced = ({ method, headers }) =>
    method !== 'GET' || headers.authorization || headers['x-key']
  expect(mirror.requests.filter(misplaced)).toEqual([])
  return repeated.length
}

/** Every slot is free if that many requests can be in flight at once. */
async function expectFreeSlots(client, sent) {
  const before = sent.length
  const controller = new AbortController()
  const held = await serve(() => {})
  const calls = Array.from({ length: SLOTS }, () =>
    client.request({ url: held.url, timeout: Infinity, signal: controller.signal }),
  )
  await until(() => sent.length === before + SLOTS)
  controller.abort()
  await Promise.allSettled(calls)
}

test(
  `${OPERATIONS} operations on a bad network each end in the right value or a typed error`,
  { timeout: 2 * DEADLINE + OPERATIONS * 100 },
  async () => {
    vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', false)
    vi.stubGlobal('WebSocket', WebSocket)
    const servers = await startServers()
    const { api, mirror, sockets, faults } = servers
    const { client, session, sent } = startClient(servers)
    const { signal } = new AbortController()

    const outcomes = await runAll(client, operationsOf(client, signal), faults)

    expect(missingFrom(outcomes, faults)).toEqual([])
    const replayedWrites = expectNoRepeatedWrite(servers)
    expect(client.get(SAVED)).toBe(outcomes.mutate.ok)

    const requests = [...api.requests, ...mirror.requests]
    await until(() => requests.every(({ aborted }) => aborted !== undefined))
    await until(() => !sockets.clients.size)
    expect(getEventListeners(signal, 'abort')).toEqual([])
    const tracked = [...sent]
    await expectFreeSlots(client, sent)
    // Finalizers free a chain of Requests one link at a time.
    await until(async () => {
      await collectGarbage()
      return !tracked.some((request) => request.deref())
    })

    if (process.env.CHAOS_OPERATIONS) {
      console.table(outcomes)
      console.log({ requests: requests.length, faults, ...session, replayedWrites })
    }
  },
)
