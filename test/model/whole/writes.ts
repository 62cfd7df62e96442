import { QUERIES, receipt, rowsOf } from './app/queries'
import { markOf } from './server'

function record(world, fields) {
  const number = world.writes.length
  const id = fields.kind === 'add' ? 10 + number : fields.id
  const write = { ...fields, number, id, label: number + 1, madeAt: world.loop.now }
  world.writes.push(write)
  return write
}

/** A write from another device. */
export function writeElsewhere(world, user, kind, id) {
  world.server.write(user, record(world, { user, kind, id, state: 'ok' }))
}

/**
 * Makes a write in a page, by `send(variables)`. Its `fate` is `ok`, `refused`, `stuck` on a 503
 * until the scenario's end, or `lost`: applied, with no reply the first time.
 */
export function writeHere(world, page, fields, send) {
  const { client } = page
  const holdsRow = (name) => rowsOf(client.get(QUERIES[name]))?.some(({ id }) => id === fields.id)
  const wasKnown = world.has.entityEdits && ['list', 'feed', 'detail'].some(holdsRow)
  const { session } = page
  const write = record(world, { user: page.user, session, ...fields, state: 'pending', wasKnown })
  const { number, kind, id, label, user } = write
  send({ number, kind, id, label, user }).then(
    () => {
      write.state = 'ok'
      write.hasOutlivedSession = page.session !== session || session.isDropped
      client.set(receipt, { text: markOf(user) })
    },
    () => (write.state = 'failed'),
  )
}
