// `act` renders in one go. Only a real scheduler slices a render, and repeats it in a later task.
import { expect, test } from 'vitest'
import { setUpBrowser } from '../support/browser'
import { json } from '../support/server'

const visit = setUpBrowser(new URL('./page.tsx', import.meta.url))

test('in a sliced render a failure loads once, and a click on retry once more', async () => {
  let status = 500
  const { open, requests, errors } = await visit(({ url }, response) =>
    json(response, `Data of ${url}`, url === '/a' ? status : 200),
  )
  const page = await open()
  await page.getByText('Data of /b').waitFor()
  status = 200
  await page.getByRole('button', { name: 'Retry' }).click()
  await page.getByText('Data of /a').waitFor()
  expect(requests.map(({ url }) => url).sort()).toEqual(['/a', '/a', '/b'])
  expect(errors.filter((message) => !message.includes('500'))).toEqual([])
})
