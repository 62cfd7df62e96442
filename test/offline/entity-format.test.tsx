// Never edit a fixture: a new format gets a new file.

import { syncEntities } from 'react-freshet/entities'
import { expect, test, vi } from 'vitest'
import { createApi, memoryStore, pass, visit } from '../together/support'
import texts from './fixtures/entities-2.json'

test('an edited field in a record of format 2 outranks a copy that was loaded before the edit', async () => {
  vi.setSystemTime(JSON.parse(Object.values(texts)[0]).updatedAt + 60_000)
  const store = memoryStore()
  for (const [key, text] of Object.entries(texts)) store.setItem(key, text)
  const { client } = visit(createApi({}), store, { user: 'ann' })
  syncEntities(client, { identify: ({ id }) => id && `post:${id}` })
  await pass(100)
  expect([client.get('/posts')[0].title, client.get('/pinned').title]).toEqual(['edited', 'edited'])
})
