// A scenario is a seed for its timings, the features that the app uses, and steps. As text:
//
//   7 persist outbox: A show list; wait 100; A write kept add 0 ok; A reload

import { createDice } from './dice'
import { USERS } from './server'

/** How often each feature is on. */
export const FEATURES = {
  persist: 0.4,
  tabs: 0.4,
  outbox: 0.4,
  stream: 0.35,
  hydration: 0.2,
  entities: 0.4,
  /** Fields are edited with `updateEntity`. */
  entityEdits: 0.5,
  auth: 0.4,
  poll: 0.2,
  retry: 0.5,
  /** A long `staleTime`, so that no reload on mount hides a fault. */
  fresh: 0.5,
  /** A short `gcTime`. */
  gc: 0.15,
  /** Writes invalidate nothing, and rely on their edits. */
  trusting: 0.2,
  /** The stream's recipe adds a row without looking whether it is there. */
  naive: 0.3,
  /** `fetch` ignores its signal. */
  deaf: 0.2,
  slowHeaders: 0.15,
  clearOn401: 0.15,
  activity: 0.15,
  strict: 0.1,
  /** The app has a session cookie, and `userFrom`. */
  cookie: 0,
}

const WAITS = [1, 10, 30, 30, 100, 100, 100, 300, 300, 700, 1100]
const NETWORKS = [
  'mixed',
  'mixed',
  'fast',
  'steady',
  'flaky',
  'offline',
  'offline',
  'down',
  'lying',
]
/** One row is on the feed's first page and one on its second. Neither is ever removed. */
const EDITED = [5, 5, 2]
const REMOVED = [1, 3, 4]

function chooseFeatures(dice) {
  // Some scenarios have few features, where the checks on what is shown are at their strictest.
  const share = dice.pick([0.4, 1, 1, 1.5])
  const has = {}
  for (const name in FEATURES) has[name] = FEATURES[name] > 0 && dice.chance(FEATURES[name] * share)
  has.entityEdits &&= has.entities
  has.naive &&= has.stream
  has.slowHeaders &&= !has.auth
  return has
}

export function generate(seed) {
  const dice = createDice('scenario', seed)
  const { pick, chance, weighted } = dice
  const has = chooseFeatures(dice)
  const tabs = chance(has.tabs ? 0.9 : 0.3) ? ['A', 'A', 'B'] : ['A']
  const [users, trouble] = [pick([0, 0, 1, 2]), pick([0, 1, 1, 2])]
  const screens = ['list', 'list', 'feed', 'feed', 'detail', 'summary']
  if (has.stream) screens.push('live')
  for (const rare of ['spinner', 'suspense', 'editor']) if (chance(0.15)) screens.push(rare, rare)

  const change = () => {
    const kind = pick(['add', 'remove', 'label', 'like'])
    return `${kind} ${kind === 'add' ? 0 : pick(kind === 'remove' ? REMOVED : EDITED)}`
  }
  const write = () => {
    const way = weighted({ direct: 3, queued: 2, kept: has.outbox ? 6 : 0 })
    const fate = weighted({ ok: 8, refused: 2, lost: 1, stuck: way === 'kept' ? 1 : 0.2 })
    return `write ${way} ${change()} ${fate}${chance(0.4) ? ' bare' : ''}`
  }
  const inPage = [
    [5, () => `show ${pick(screens)}`],
    [2, () => `hide ${pick(screens)}`],
    [10, write],
    [2, () => `refetch ${pick(screens)}`],
    [2, () => `invalidate ${pick(['list', 'feed', 'detail', 'all'])}`],
    [3, () => 'next'],
    [0.4, () => 'previous'],
    [0.6, () => pick(['blur', 'focus', 'focus'])],
    [0.4, () => 'navigate'],
    [screens.includes('editor') ? 3 : 0, () => 'type'],
    [has.hydration ? 2 : 0, () => 'hydrate'],
    [users * 1.5, () => `signIn ${pick(USERS)}`],
    [users * 0.6, () => pick(['signOut', 'signOut', 'clear'])],
    [has.auth ? users * 0.3 : 0, () => 'revoke'],
  ]
  const inTab = [
    [
      has.persist || has.outbox ? 3 : 1,
      () => `reload${pick(['', '', ' crash', ' rendered', ' route'])}`,
    ],
    [0.2, () => 'close'],
    [users, () => 'follow'],
    [
      0.4,
      () =>
        `traffic ${pick(['invalidations', 'edits', has.stream ? 'pushes' : 'edits'])} ${pick(['nothing', 'reload', 'page'])}`,
    ],
  ]
  const outside = [
    [22, () => `wait ${pick(WAITS)}`],
    [0.7, () => 'settle'],
    [has.stream ? 6 : 1, () => `elsewhere ${change()}`],
    [2, () => 'vote'],
    [trouble * 2, () => `network ${pick(NETWORKS)}`],
    [has.stream ? trouble * 0.4 : 0, () => 'drop'],
    [has.auth ? 1.5 : 0, () => 'expire'],
    [has.hydration ? 2 : 0, () => 'render'],
  ]
  const from = (table) => table[weighted(table.map(([weight]) => weight))][1]()
  const tick = () => (chance(0.2) ? `${from(inPage)} + ${tick()}` : from(inPage))
  const total = (table) => table.reduce((sum, [weight]) => sum + weight, 0)
  const anything = [
    [total(inPage), () => `${pick(tabs)} ${tick()}`],
    [total(inTab), () => `${pick(tabs)} ${from(inTab)}`],
    [total(outside), () => from(outside)],
  ]

  const steps = [...new Set(tabs)].flatMap((tab) => {
    const first = [...new Set(screens)].filter((name) => chance(name === 'live' ? 0.85 : 0.55))
    return first.length ? `${tab} ${first.map((name) => `show ${name}`).join(' + ')}` : []
  })
  if (chance(0.6)) steps.push('wait 700')
  for (let left = pick([6, 10, 14, 28]); left--;) steps.push(from(anything))
  // By dice of its own, so that a seed keeps its other steps.
  const shown = [...new Set(tabs)].filter((tab) => createDice('shapes', seed, tab).chance(0.4))
  steps.unshift(...shown.map((tab) => `${tab} show shapes`))
  const cookieDice = createDice('cookie', seed)
  has.cookie = !has.auth && !has.slowHeaders && cookieDice.chance(0.5)
  for (let left = has.cookie ? cookieDice.pick([0, 1, 2]) : 0; left--;) {
    const step = cookieDice.pick([
      ...[...USERS, 'nobody'].map((user) => `cookie ${user}`),
      'network offline; A reload',
    ])
    steps.splice(Math.floor(cookieDice.roll() * steps.length) + 1, 0, ...step.split('; '))
  }
  return { seed, features: Object.keys(has).filter((name) => has[name]), steps }
}

export const format = ({ seed, features, steps }) =>
  `${[seed, ...features].join(' ')}: ${steps.join('; ')}`

export function parse(text) {
  const [head, steps] = text.split(':')
  const [seed, ...features] = head.trim().split(/\s+/)
  const unknown = features.find((name) => !(name in FEATURES))
  if (unknown || steps === undefined) throw new Error(`Not a scenario: ${unknown ?? text}`)
  return { seed: +seed, features, steps: steps.split(';').flatMap((step) => step.trim() || []) }
}

/** Features that cannot go while another stays. */
const NEEDS = { entityEdits: 'entities', naive: 'stream' }

/** The scenarios that have a little less than `scenario`. */
function* smaller(scenario) {
  const { features, steps } = scenario
  for (let size = steps.length >> 1; size >= 1; size >>= 1) {
    for (let start = steps.length - size; start >= 0; start -= size) {
      yield { ...scenario, steps: steps.toSpliced(start, size) }
    }
  }
  for (const name of features) {
    const isNeeded =
      name === 'cookie' ||
      features.some((other) => NEEDS[other] === name) ||
      (name === 'stream' && steps.join().includes('live'))
    if (!isNeeded) yield { ...scenario, features: features.filter((other) => other !== name) }
  }
  for (const [position, step] of steps.entries()) {
    const parts = step.slice(2).split(' + ')
    for (let part = 0; parts.length > 1 && part < parts.length; part++) {
      const shorter = step.slice(0, 2) + parts.toSpliced(part, 1).join(' + ')
      yield { ...scenario, steps: steps.with(position, shorter) }
    }
  }
}

/** Takes away steps and features for as long as `stillFails`. */
export async function shrink(scenario, stillFails) {
  for (const candidate of smaller(scenario)) {
    if (await stillFails(candidate)) return shrink(candidate, stillFails)
  }
  return scenario
}
