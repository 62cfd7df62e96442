import { updateEntity } from 'react-freshet/entities'
import { newRow } from '../server'
import { addRow, detail, editRow, editShapes, feed, list, removeRow, shapes } from './queries'

export const RESEND_DELAY = 400

/** The app's writes: `direct` is sent at once, `queued` in turn, and `kept` through the outbox. */
export function defineMutations({ has }) {
  function editFields(update, id, change) {
    const changeOf = typeof change === 'function' ? change : () => change
    if (!has.entityEdits) return editRow(update, id, changeOf)
    updateEntity(update, `row:${id}`, change)
    editShapes(update, (rows) =>
      rows.map((row) => (row.id === id ? { ...row, ...changeOf(row) } : row)),
    )
  }

  // Where no reload follows, or writes are shown in another order than they were made in, a guess
  // has to do just what the server does.
  const isExact = has.trusting || has.outbox
  const GUESSES = {
    add: (update, { id, user }) => addRow(update, newRow(user, id)),
    remove: (update, { id }) => removeRow(update, id),
    label: (update, { id, label }) =>
      editFields(
        update,
        id,
        isExact ? (row) => ({ label: Math.max(row.label, label) }) : { label },
      ),
    like: (update, { id }) => editFields(update, id, ({ likes }) => ({ likes: likes + 1 })),
  }

  const define = (options?) => ({
    request: (body) => ({ url: '/writes', body }),
    optimistic: (variables, update) => GUESSES[variables.kind](update, variables),
    confirm(saved, { kind }, update) {
      if (saved && kind === 'add') addRow(update, saved)
    },
    invalidates: has.trusting ? [] : [list, feed, detail, shapes],
    ...options,
  })
  return {
    direct: define(),
    queued: define({ queue: 'rows' }),
    kept: define({ retryDelay: RESEND_DELAY }),
  }
}
