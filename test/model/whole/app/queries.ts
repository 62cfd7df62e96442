// What the app reads, and how it edits that.

import { sse } from 'react-freshet/stream'
import { brief, newestFirst, PAGE_SIZE, PINNED, shapesOf, TOP } from '../server'

/** The row of the detail query. */
export const DETAIL = 5
export const POLL_INTERVAL = 1000
export const RECONNECT_DELAY = 300

export const list = { url: '/rows' }
export const detail = { url: `/rows/${DETAIL}` }
export const shapes = { url: '/shapes' }
export const profile = { url: '/me' }
/** Only ever set, when a write has succeeded. */
export const receipt = { key: ['receipt'] }

export const feed = {
  key: ['feed'],
  initial: TOP,
  page: (before) => `/feed/${before}`,
  // From the rows, so that an edit of them could mislead it.
  next: (rows) => (rows.length < PAGE_SIZE ? null : rows.at(-1).id),
  previous: (_, cursor) => (cursor === TOP ? PINNED : null),
}

export const summary = {
  key: ['summary'],
  async fn({ load }) {
    const [rows, { name }] = await Promise.all([load(list), load(profile)])
    return { name, rows }
  },
}

export const QUERIES = { list, feed, detail, shapes, summary }

/** The name of the query that an event's entry belongs to. */
export const nameOf = ({ url, key }) =>
  key?.[0] ??
  { [list.url]: 'list', [detail.url]: 'detail', [shapes.url]: 'shapes', [profile.url]: 'profile' }[
    url
  ]

/** The rows in the data of any query. */
export const rowsOf = (data) =>
  data?.docs?.map(({ _id, ...fields }) => ({ id: _id, ...fields })) ??
  (data && (data.pages?.flat() ?? data.rows ?? [data].flat()))

// Each edit takes `update`, which is that of a write or else `client.set`.

function editPages(update, edit) {
  update(
    feed,
    (data) => data && { ...data, pages: data.pages.map((rows, at) => edit(rows, data, at)) },
  )
}

function editRows(update, edit) {
  update(list, (rows) => rows && edit(rows))
  editShapes(update, edit)
}

export const editShapes = (update, edit) =>
  update(shapes, (data) => data && shapesOf(edit(rowsOf(data))))

/** With `isCareful`, a row that is there already is left as it is. */
export function addRow(update, row, isCareful?) {
  const isThere = (rows) => isCareful && rows.some(({ id }) => id === row.id)
  update(list, (rows) => rows && (isThere(rows) ? rows : newestFirst([row, ...rows])))
  // No client can tell a repeat among rows with no id, so this updater looks for itself.
  editShapes(update, (rows) =>
    rows.some(({ id }) => id === row.id) ? rows : newestFirst([row, ...rows]),
  )
  editPages(update, (rows, { pages, cursors }, at) =>
    cursors[at] !== TOP || isThere(pages.flat()) ? rows : newestFirst([brief(row), ...rows]),
  )
}

export function removeRow(update, id) {
  const edit = (rows) => rows?.filter((row) => row.id !== id)
  editRows(update, edit)
  editPages(update, edit)
}

export function editRow(update, id, change) {
  const edit = (row) => (row?.id === id ? { ...row, ...change(row) } : row)
  editRows(update, (rows) => rows.map(edit))
  editPages(update, (rows) => rows.map(edit))
  update(detail, edit)
}

/** Puts a change that the server has made into the cache. */
export function applyChange(client, { id, field, value }, isCareful) {
  if (field !== 'row') editRow(client.set, id, () => ({ [field]: value }))
  else if (value) addRow(client.set, value, isCareful)
  else removeRow(client.set, id)
}

/** The stream of the server's changes. */
export const changes = ({ has }, onApplied) =>
  sse({
    url: '/events',
    retryDelay: RECONNECT_DELAY,
    onMessage(change, { client }) {
      applyChange(client, change, !has.naive || change.isEcho)
      onApplied(change)
    },
    onOpen: ({ client, isReconnect }) => isReconnect && client.invalidate(),
  })
