import type { ReactNode } from 'react'
import { query, useFetch, useMutation } from 'react-freshet'
import { metres, type Station } from '../river'
import { Button, Card, ErrorNotice, Figure, Skeleton } from '../ui'

const stations = query<Station[]>({ url: '/stations', tags: ['gauges'], staleTime: 60_000 })
const forecast = query<{ rain: number }>({ url: '/forecast', params: { hours: 24 } })
const outlook = query({
  key: ['outlook', { basin: 'Wend' }],
  staleTime: 60_000,
  async fn({ load }) {
    const [all, { rain }] = await Promise.all([load(stations), load(forecast)])
    return { atRisk: all.filter((one) => one.level + rain / 100 >= one.floodLevel).length }
  },
})

export function Basin(): ReactNode {
  return (
    <div className="columns narrow">
      <AtRisk />
      <BirchWeir />
    </div>
  )
}

function AtRisk(): ReactNode {
  const { data, error } = useFetch(outlook)
  return (
    <Card title="Gauges at risk">
      {error && <ErrorNotice error={error} />}
      {data ? <Figure>{data.atRisk} of 12</Figure> : !error && <Skeleton lines={2} />}
    </Card>
  )
}

function BirchWeir(): ReactNode {
  const { data, error } = useFetch(stations, { select: (all) => all[1] })
  const report = useMutation({
    name: 'reportLevel',
    request: ({ id, level }: Pick<Station, 'id' | 'level'>) => ({
      url: `/stations/${id}`,
      method: 'PATCH',
      body: { level },
    }),
    optimistic: ({ id, level }, update) =>
      update(stations, (all) => all.map((one) => (one.id === id ? { ...one, level } : one))),
  })
  const raise = ({ id, level }: Station): void =>
    void report.mutate({ id, level: Math.round(level * 100 + 10) / 100 })
  return (
    <Card title="Birch Weir">
      {error && <ErrorNotice error={error} />}
      {report.error && <ErrorNotice error={report.error} />}
      {data ? (
        <div className="row spread">
          <Figure>{metres(data.level)}</Figure>
          <Button onClick={() => raise(data)}>Add 10 cm</Button>
        </div>
      ) : (
        !error && <Skeleton lines={2} />
      )}
    </Card>
  )
}
