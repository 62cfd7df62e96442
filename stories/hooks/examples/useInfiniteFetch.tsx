import type { ReactNode } from 'react'
import { query, useInfiniteFetch } from 'react-freshet'

interface Page {
  reports: { id: number; text: string }[]
  next: string | null
}

export function Reports(): ReactNode {
  const { pages, hasNext, fetchNext } = useInfiniteFetch({
    key: ['reports'],
    initial: '',
    page: (after) => query<Page>({ url: '/reports', params: { after } }),
    next: (lastPage) => lastPage.next,
  })
  const reports = pages.flatMap((page) => page.reports)
  return (
    <>
      {reports.map(({ id, text }) => (
        <p key={id}>{text}</p>
      ))}
      {hasNext && <button onClick={fetchNext}>More</button>}
    </>
  )
}
