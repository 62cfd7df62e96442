import type { ReactNode } from 'react'
import { FetchBoundary, query, useSuspenseInfiniteFetch, type InfiniteQuery } from 'react-freshet'
import type { ReportsPage } from '../../reading/feed/api'
import { ReportList, Scroller } from '../../reading/feed/parts'
import { Button, ErrorNotice, Skeleton } from '../../ui'

const log: InfiniteQuery<ReportsPage, number> = {
  key: ['reports'],
  initial: 0,
  page: (from) => query<ReportsPage>({ url: '/reports', params: { from } }),
  next: (lastPage) => lastPage.next,
}

function Reports(): ReactNode {
  // Only the first page suspends. A later one that fails shows in `error`, beside the others.
  const { data, error, hasNext, fetchNext, fetchingNext, retry } = useSuspenseInfiniteFetch(log, {
    select: ({ pages }) => pages.flatMap((page) => page.reports),
  })
  return (
    <div className="stack tight">
      <Scroller>
        <ReportList reports={data} />
      </Scroller>
      {error && <ErrorNotice error={error} onRetry={retry} />}
      <div className="row spread">
        <span className="muted">{data.length} reports</span>
        {hasNext && <Button onClick={fetchNext}>{fetchingNext ? 'Loading…' : 'Earlier'}</Button>}
      </div>
    </div>
  )
}

export function Log(): ReactNode {
  return (
    <FetchBoundary
      fallback={<Skeleton lines={8} />}
      renderError={(error, retry) => <ErrorNotice error={error} onRetry={retry} />}
    >
      <Reports />
    </FetchBoundary>
  )
}
