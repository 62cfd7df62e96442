import fc from 'fast-check'
import { mutate } from 'react-freshet/core'
import { updateEntity } from 'react-freshet/entities'
import { vi } from 'vitest'
import { command } from '../model/run'
import { newTodo } from './server'
import { DETAIL, NAMES, POLL_INTERVAL } from './world'

/** Edits the rows of the list and of the feed. `onFirstPage` is for rows that are added. */
function editRows({ queries }, update, edit, onFirstPage?) {
  update(queries.list, edit)
  update(queries.feed, ({ pages, cursors }) => ({
    pages: pages.map((page, index) =>
      onFirstPage && index ? page : { ...page, rows: edit(page.rows) },
    ),
    cursors,
  }))
}

function editFields(world, update, id, change) {
  if (world.mode === 'entities') return updateEntity(update, `todo:${id}`, change)
  const edit = (todo) => (todo.id === id ? { ...todo, ...change(todo) } : todo)
  editRows(world, update, (rows) => rows.map(edit))
  update(world.queries.detail, edit)
}

const addRow = (world, update, todo) => editRows(world, update, (rows) => [todo, ...rows], true)

const GUESSES = {
  add: (world, update, { id }) => addRow(world, update, newTodo(id)),
  remove: (world, update, { id }) =>
    editRows(world, update, (rows) => rows.filter((row) => row.id !== id)),
  label: (world, update, { id, label }) =>
    editFields(world, update, id, world.mode === 'entities' ? { label } : () => ({ label })),
  like: (world, update, { id }) =>
    editFields(world, update, id, ({ likes }) => ({ likes: likes + 1 })),
}

function write(world, kind, fields, { isQueued, hasResult }) {
  const { client, server, writes } = world
  const record = { kind, ...fields, state: 'pending', isApplied: false }
  record.wasKnown =
    world.mode === 'entities' &&
    NAMES.some((name) => world.rowsOf(name)?.some(({ id }) => id === fields.id))
  writes.push(record)
  const run = () => {
    record.isApplied = true
    const result = server.writes[kind](fields)
    return hasResult ? result : null
  }
  mutate(
    client,
    {
      fn: () => server.call(run, (fate) => (record.state = fate)),
      optimistic: (_, update) => GUESSES[kind](world, update, fields),
      confirm: kind === 'add' && hasResult ? (saved, _, up) => addRow(world, up, saved) : undefined,
      invalidates: NAMES,
      queue: isQueued ? 'todos' : undefined,
    },
    record,
  ).catch(() => {})
}

const name = fc.constantFrom(...NAMES)
const how = fc.record({ isQueued: fc.boolean(), hasResult: fc.boolean() })
const choice = fc.nat(7)
const fate = fc.constantFrom('ok', 'ok', 'ok', 'ok', 'refused', 'refused', 'lost')
// One is on the feed's first page and one on its second. Neither is ever removed.
const edited = fc.constantFrom(DETAIL, 2)
const weighted = (weight, arbitrary) => ({ weight, arbitrary })

export const commands = [
  command('add', [how], (world, how) => write(world, 'add', { id: 10 + world.writes.length }, how)),
  command('remove', [fc.constantFrom(1, 3, 4), how], (world, id, how) =>
    write(world, 'remove', { id }, how),
  ),
  command('label', [edited, how], (world, id, how) =>
    write(world, 'label', { id, label: 1 + world.writes.length }, how),
  ),
  command('like', [edited, how], (world, id, how) => write(world, 'like', { id }, how)),
  command('someoneVotes', [], ({ server }) => void server.find(DETAIL).votes++),
  // The replies on their way are now out of date, and a newer one may overtake them.
  command('voteAndRefetch', [name], (world, name) => {
    world.server.serveAll()
    world.server.find(DETAIL).votes++
    world.show(name)
    void world.readers[name].refetch()
  }),
  command('hide', [name], (world, name) => world.hide(name)),
  command('refetch', [name], ({ readers }, name) => void readers[name]?.refetch()),
  command('invalidate', [name], ({ client }, name) => void client.invalidate(name)),
  command('poll', [], () => vi.advanceTimersByTime(POLL_INTERVAL) && undefined),
]
  .map((arbitrary) => weighted(1, arbitrary))
  .concat(
    weighted(
      2,
      command('fetchNext', [], ({ readers }) => void readers.feed?.fetchNext()),
    ),
    weighted(
      3,
      command('show', [name], (world, name) => world.show(name)),
    ),
    weighted(
      6,
      command('advance', [choice, fate], ({ server }, ...how) => server.advance(...how)),
    ),
    weighted(
      8,
      command('complete', [choice, fate], ({ server }, ...how) => server.complete(...how)),
    ),
  )
