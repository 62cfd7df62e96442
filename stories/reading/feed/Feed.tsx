import type { ReactNode } from 'react'
import { query, useInfiniteFetch } from 'react-freshet'
import { ErrorNotice, Skeleton } from '../../ui'
import type { ReportsPage } from './api'
import { ReportList, Scroller } from './parts'
import { WhenSeen } from './WhenSeen'

export function Feed(): ReactNode {
  const { pages, hasNext, fetchNext, fetching, error, retry } = useInfiniteFetch({
    key: ['reports'],
    initial: 0,
    page: (from) => query<ReportsPage>({ url: '/reports', params: { from } }),
    next: (lastPage) => lastPage.next,
    // Off, so that a failure shows at once. By default a page is tried three times.
    retry: 0,
  })

  return (
    <div className="stack tight">
      <Scroller>
        <ReportList reports={pages.flatMap((page) => page.reports)} />
        {fetching ? (
          <Skeleton />
        ) : hasNext ? (
          !error && <WhenSeen key={pages.length} onSeen={fetchNext} />
        ) : (
          !error && <p className="muted">That is all for today.</p>
        )}
      </Scroller>
      {error && !fetching && <ErrorNotice error={error} onRetry={retry} />}
    </div>
  )
}
