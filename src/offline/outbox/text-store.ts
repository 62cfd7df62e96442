import { ignore } from '../../cache'
import { fieldsOf, FORMAT } from '../format'
import { randomId } from '../page'
import { createTextShelf, fromText, toText, type PersistStore } from '../persist/text-shelf'
import type { WriteRecord } from './record'
import type { OutboxStore, Tally } from './store'

/** Keeps an outbox in a store of text, under keys that start with its `name`. */
export function createTextStore(store: PersistStore, name: string, baseUrl: string): OutboxStore {
  const writes = createTextShelf<object>(store, `${name}:write:`)
  const state = createTextShelf<object>(store, `${name}:state:`)
  const claimKey = `current@${baseUrl}`
  let queue: Promise<unknown> = Promise.resolve()

  /** Such a store has no transactions, and may finish its calls in any order. */
  function inTurn<T>(task: () => Promise<T>): Promise<T> {
    const result = queue.then(task)
    queue = result.catch(ignore)
    return result
  }
  const putState = (key: string, value: object): Promise<unknown> =>
    state.write([[key, { format: FORMAT, ...value }]])
  const getState = async <T>(key: string): Promise<Partial<T>> =>
    fieldsOf<T>((await state.read([key]))[0])

  return {
    copy(record) {
      if (record.forms)
        throw new TypeError('it holds a form inside other data, which a text store cannot keep')
      return fromText(toText(record)) as WriteRecord
    },
    put: (position, record) => inTurn(() => writes.write([[`${position}`, record]])),
    get: (position) =>
      inTurn(async () => ({
        record: (await writes.read([`${position}`]))[0],
        tally: await getState<Tally>(`tally ${position}`),
      })),
    putTally: (position, tally) => inTurn(() => putState(`tally ${position}`, tally)),
    list: (known) =>
      inTurn(async () => {
        const positions = (await writes.ids()).map(Number).sort((a, b) => a - b)
        const values = new Map<number, unknown>(positions.map((position) => [position, undefined]))
        const added = positions.filter((position) => !known.has(position))
        ;(await writes.read(added.map(String))).forEach((value, at) =>
          values.set(added[at]!, value),
        )
        const { id: last } = await getState<{ id: string }>('epoch')
        const epoch = last ?? randomId()
        if (!last) await putState('epoch', { id: epoch })
        return { current: (await getState<{ owner: string }>(claimKey)).owner, epoch, values }
      }),
    remove: (position) =>
      inTurn(() =>
        Promise.all([writes.write([[`${position}`]]), state.write([[`tally ${position}`]])]),
      ),
    claim(owner, test) {
      const claim = { owner, at: Date.now() }
      return inTurn(async () => {
        const last = await getState<typeof claim>(claimKey)
        if (test && !test(last.owner, last.at)) return last.owner!
        await putState(claimKey, claim)
        return owner
      })
    },
    close() {},
  }
}
