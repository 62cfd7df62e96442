import { expect, test } from 'vitest'
import { json } from '../support/server'
import { eventually, setUpPages, soon } from '../offline/support'

const visit = setUpPages()

test('the outbox resends a form as the same bytes after a reload', async () => {
  const posts = []
  const site = await visit((request, response) => posts.push(request) > 1 && json(response, 'ok'))
  const page = await site.tab(async () => {
    user = 'ann'
    start()
    window.upload = { request: (body) => ({ url: '/files', body }) }
    window.box = outbox(client, { mutations: { upload } })
    await box.ready
  })
  await page.evaluate(() => {
    const form = new FormData()
    form.append('photo', new File(['pixels'], 'weir.png', { type: 'image/png' }))
    mutate(client, upload, form)
  })
  await soon(() => posts.length).toBe(1)
  await page.restart()
  await soon(() => posts.length).toBe(2)
  await eventually(page, () => box.unsent()).toEqual([])

  const [first, second] = posts.map(({ body, headers }) => [headers['content-type'], body])
  expect(first[1]).toContain('pixels')
  expect(second).toEqual(first)
})
