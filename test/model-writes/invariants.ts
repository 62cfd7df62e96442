// What the screen must show follows from the writes alone: each that has not failed, exactly once.
// A write whose reply was lost may count or not.

import { FIRST_IDS } from './server'
import { DETAIL, NAMES } from './world'

const stands = ({ state }) => state === 'pending' || state === 'ok'
const mayStand = ({ state }) => state !== 'refused'
const writesTo = ({ writes }, kind, id) =>
  writes.filter((write) => write.kind === kind && write.id === id)

function eachRow(world, look) {
  for (const name of NAMES) for (const row of world.rowsOf(name) ?? []) look(row, name)
}

function nothingShowsTwice({ rowsOf, check }) {
  for (const name of NAMES) {
    const ids = rowsOf(name)?.map(({ id }) => id) ?? []
    check(new Set(ids).size === ids.length, `The ${name} shows a row twice: ${ids}`)
  }
}

function nothingVanishes(world) {
  const added = world.writes.filter((write) => write.kind === 'add' && stands(write))
  const due = [...FIRST_IDS, ...added.map(({ id }) => id)].filter(
    (id) => !writesTo(world, 'remove', id).some(mayStand),
  )
  const ends = { list: 0, feed: world.client.get(world.queries.feed)?.pages.at(-1).next ?? 0 }
  for (const [name, end] of Object.entries(ends)) {
    const ids = world.rowsOf(name)?.map(({ id }) => id)
    const missing = ids && due.find((id) => id >= end && !ids.includes(id))
    world.check(!missing, `Row ${missing} has vanished from the ${name}`)
  }
}

function nothingComesBack(world) {
  eachRow(world, ({ id }, name) => {
    const isGone = writesTo(world, 'remove', id).some(stands)
    const wasAdded = writesTo(world, 'add', id).every(mayStand)
    world.check(wasAdded && !isGone, `The ${name} shows row ${id}, which should be gone`)
  })
}

function theLastLabelShows(world) {
  eachRow(world, ({ id, label }, name) => {
    const labels = writesTo(world, 'label', id)
    const last = labels.findLast(stands)?.label ?? 0
    const isLost = labels.some((write) => write.label === label && write.state === 'lost')
    const holds = label === last || (isLost && label > last)
    world.check(holds, `The ${name} shows label ${label} for row ${id}, not ${last}`)
  })
}

function eachLikeCountsOnce(world) {
  eachRow(world, ({ id, likes }, name) => {
    const all = writesTo(world, 'like', id)
    const least = all.filter(stands).length
    const most = all.filter(mayStand).length + all.filter((write) => write.mayCountTwice).length
    const fault = `The ${name} shows ${likes} likes for row ${id}, not ${least}`
    world.check(likes >= least && likes <= most, fault)
  })
}

function noOlderReplyWins({ rowsOf, floors, check, hasEntities }) {
  const votes = {}
  for (const name of ['list', 'detail']) {
    votes[name] = rowsOf(name)?.find(({ id }) => id === DETAIL).votes
    check(!(votes[name] < floors[name]), `The ${name} went back to ${votes[name]} votes`)
  }
  const { list, detail = list } = votes
  check(!hasEntities || (list ?? detail) === detail, `Out of step: ${list} and ${detail} votes`)
}

export const invariants = [
  nothingShowsTwice,
  nothingVanishes,
  nothingComesBack,
  theLastLabelShows,
  eachLikeCountsOnce,
  noOlderReplyWins,
]
