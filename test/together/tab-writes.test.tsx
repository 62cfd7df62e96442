import { mutate } from 'react-freshet'
import { describe, expect, test } from 'vitest'
import { answer, createApi, idsOf, openTab, pass, read, rowsOf, step } from './support'

describe("the optimistic row of another tab's write", () => {
  /** The server adds the row at once, and takes a second to say so. */
  async function startWrite(definition?) {
    const rows = rowsOf(1)
    const api = createApi({
      'GET /rows': () => rows,
      'POST /rows': () => answer(rows[rows.push({ id: 2 }) - 1], { latency: 1000 }),
    })
    const [here, there] = [openTab(api), openTab(api)]
    const list = read(here, '/rows')
    await pass(400)
    api.reset()
    const addRow = {
      request: () => ({ url: '/rows', body: {} }),
      optimistic: (_, update) => update('/rows', (rows) => [...rows, { id: 'draft' }]),
      ...definition,
    }
    await step(() => void mutate(there, addRow))
    return { api, list }
  }

  test.each([
    ['has landed', 100, undefined],
    ['has landed, and nothing is invalidated', 100, []],
    ['is on its way, and nothing is invalidated', 900, []],
  ])('does not show beside the real one from a reply that %s', async (_, wait, invalidates) => {
    const { list } = await startWrite({ invalidates })
    await pass(wait)
    await step(() => void list.now().refetch())
    await pass(2000)
    expect(list.renders.map(({ data }) => idsOf(data))).not.toContainEqual(
      expect.arrayContaining([2, 'draft']),
    )
    expect(idsOf(list.now().data)).toEqual([1, 2])
  })

  test('shows with no request in a tab whose data is older than the write', async () => {
    const { api, list } = await startWrite({ invalidates: [] })
    await pass(2000)
    expect(idsOf(list.now().data)).toEqual([1, 'draft'])
    expect(api.sent('GET /rows')).toEqual([])
  })

  test('ends as the real one, with one more request, if it is confirmed during a load', async () => {
    const confirm = (saved, _, update) => update('/rows', (rows) => [...rows, saved])
    const { api, list } = await startWrite({ confirm, invalidates: [] })
    await pass(900)
    await step(() => void list.now().refetch())
    await pass(2000)
    expect(idsOf(list.now().data)).toEqual([1, 2])
    expect(api.sent('GET /rows')).toHaveLength(2)
  })
})
