import { syncEntities, updateEntity } from 'react-freshet/entities'
import { begin, setUp as setUpClient } from '../writes/helpers'

export { begin, edit, mounted, observe, orders, subsets, tick } from '../writes/helpers'

/** In these tests an id names its kind too: `u1` is a user, `p1` a post. */
export const identify = ({ id }) => id

/** A client that keeps entities in step, with `entries` set by URL. */
export function setUp(entries = {}, options?) {
  const world = setUpClient(options)
  const { stop } = syncEntities(world.client, { identify })
  for (const [url, data] of Object.entries(entries)) world.client.set(url, data)
  world.events.length = 0
  let count = 0
  return {
    ...world,
    stop,
    /** Lets `data` arrive as the reply to a query of its own. */
    arrive: (data) => world.client.fetch({ key: ['reply', count++], fn: () => data }),
    /** Begins a write that edits an entity. */
    change: (id, change, more?) =>
      begin(world.client, { optimistic: (_, update) => updateEntity(update, id, change), ...more }),
  }
}

export const like = ({ likes }) => ({ likes: likes + 1 })
