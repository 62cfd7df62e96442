import type { ReactNode } from 'react'
import { sse, useStream } from 'react-freshet/stream'
import { Button, Card, ErrorNotice, Skeleton } from '../../ui'
import { StatusBadge } from '../StatusBadge'

export function Reply({ question }: { question: string }): ReactNode {
  const { data, error, status, cancel, reconnect } = useStream(
    sse<{ text: string }>({ url: '/forecast', body: { question } }),
    { reduce: (reply, piece) => reply + piece.text, initial: '' },
  )
  const isBusy = status === 'connecting' || status === 'open'

  return (
    <Card title={question} aside={<StatusBadge status={status} />}>
      <div aria-live="polite" aria-busy={isBusy}>
        {isBusy && !data ? <Skeleton /> : <p>{data}</p>}
      </div>
      {error && <ErrorNotice error={error} />}
      <div className="row">
        <Button onClick={isBusy ? cancel : reconnect}>{isBusy ? 'Stop' : 'Ask again'}</Button>
      </div>
    </Card>
  )
}
