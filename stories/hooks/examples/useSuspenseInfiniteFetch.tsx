import type { ReactNode } from 'react'
import { FetchBoundary, query, useSuspenseInfiniteFetch } from 'react-freshet'

function Reports(): ReactNode {
  const { pages, hasNext, fetchNext } = useSuspenseInfiniteFetch({
    key: ['reports'],
    initial: 1,
    page: (page) => query<{ id: number; text: string }[]>({ url: '/reports', params: { page } }),
    next: (reports, page) => (reports.length ? page + 1 : null),
  })
  return (
    <>
      {pages.flat().map(({ id, text }) => (
        <p key={id}>{text}</p>
      ))}
      {hasNext && <button onClick={fetchNext}>More</button>}
    </>
  )
}

export function Log(): ReactNode {
  return (
    <FetchBoundary fallback={<p>Loading…</p>}>
      <Reports />
    </FetchBoundary>
  )
}
