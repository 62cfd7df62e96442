import { once } from 'node:events'
import { fireEvent, render, screen, waitFor } from '@testing-library/react'
import jsonServer from 'json-server'
import { useState } from 'react'
import { createClient, FetchProvider, useFetch, useInfiniteFetch, useMutation } from 'react-freshet'
import { expect, onTestFinished, test } from 'vitest'

const SIZE = 3

/** Renders `View` against json-server, which holds seven rows under `/api`. */
async function show(View) {
  const rows = Array.from({ length: 7 }, (_, index) => ({ id: index + 1 }))
  const server = jsonServer.create().use('/api', jsonServer.router({ rows })).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => void server.close().closeAllConnections())
  const client = createClient({ baseUrl: `http://127.0.0.1:${server.address().port}/api` })
  render(
    <FetchProvider client={client}>
      <View />
    </FetchProvider>,
  )
}

function Table({ rows = [], caption, onNext }) {
  const { mutate } = useMutation({ request: (id) => ({ url: `/rows/${id}`, method: 'DELETE' }) })
  return (
    <>
      <table>
        <caption>{caption}</caption>
        <tbody>
          {rows.map(({ id }) => (
            <tr key={id}>
              <td>{id}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <button disabled={!onNext} onClick={onNext}>
        Next
      </button>
      <button onClick={() => mutate(5)}>Delete</button>
    </>
  )
}

const click = (name) => fireEvent.click(screen.getByText(name))
const shows = (text) =>
  waitFor(() => expect(document.querySelector('table').textContent).toBe(text), { timeout: 10_000 })

test('a table pages by X-Total-Count', async () => {
  await show(function Numbered() {
    const [page, setPage] = useState(1)
    const { data } = useFetch({
      url: '/rows',
      params: { _page: page, _limit: SIZE },
      withHeaders: ['x-total-count'],
    })
    const pages = Math.ceil(data?.headers['x-total-count'] / SIZE)
    const next = page < pages ? () => setPage(page + 1) : undefined
    return <Table rows={data?.body} caption={`${page} of ${pages}: `} onNext={next} />
  })
  await shows('1 of 3: 123')
  click('Next')
  await shows('2 of 3: 456')
  click('Delete')
  await shows('2 of 2: 467')
  expect(screen.getByText('Next').disabled).toBe(true)
})

test('a table pages by Link, and a write reloads the pages that it gave in full', async () => {
  const nextOf = (reply) => /<([^>]+)>; rel="next"/.exec(reply?.headers.link)?.[1]
  await show(function Linked() {
    const [url, setUrl] = useState(`/rows?_page=1&_limit=${SIZE}`)
    const { data } = useFetch({ url, withHeaders: ['link'] })
    return <Table rows={data?.body} onNext={nextOf(data) && (() => setUrl(nextOf(data)))} />
  })
  await shows('123')
  click('Next')
  await shows('456')
  click('Delete')
  await shows('467')
  expect(screen.getByText('Next').disabled).toBe(true)
})

test('a list grows by Link', async () => {
  await show(function Growing() {
    const { pages, hasNext, fetchNext } = useInfiniteFetch({
      key: ['list'],
      initial: `/rows?_page=1&_limit=${SIZE}`,
      page: (url) => ({ url, withHeaders: ['link'] }),
      next: ({ headers }) => /<([^>]+)>; rel="next"/.exec(headers.link)?.[1],
    })
    return (
      <Table rows={pages.flatMap(({ body }) => body)} onNext={hasNext ? fetchNext : undefined} />
    )
  })
  for (const rows of ['123', '123456']) {
    await shows(rows)
    click('Next')
  }
  await shows('1234567')
  expect(screen.getByText('Next').disabled).toBe(true)
  click('Delete')
  await shows('123467')
})
