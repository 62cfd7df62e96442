import type { ReactNode } from 'react'
import { query, useInfiniteFetch } from 'react-freshet'
import { ErrorNotice, Skeleton } from '../../ui'
import type { ReportsPage } from './api'
import { ReportList, Scroller } from './parts'
import { WhenSeen } from './WhenSeen'

export function Feed(): ReactNode {
  const { pages, hasNext, fetchNext, fetching, error, refetch } = useInfiniteFetch({
    key: ['reports'],
    initial: 0,
    page: (from) => query<ReportsPage>({ url: '/reports', params: { from } }),
    next: (lastPage) => lastPage.next,
    // Off, so that a failure shows at once. By default a page is tried three times.
    retry: 0,
  })

  return (
    <Scroller>
      <ReportList reports={pages.flatMap((page) => page.reports)} />
      {fetching ? (
        <Skeleton />
      ) : error ? (
        <ErrorNotice error={error} onRetry={hasNext ? fetchNext : refetch} />
      ) : hasNext ? (
        <WhenSeen key={pages.length} onSeen={fetchNext} />
      ) : (
        <p className="muted">That is all for today.</p>
      )}
    </Scroller>
  )
}
