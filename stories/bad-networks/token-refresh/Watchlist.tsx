import type { ReactNode } from 'react'
import { url, useClient, useFetch } from 'react-freshet'
import { FloodBadge, metres, type Station } from '../../river'
import { Button, Card, ErrorNotice, Figure, LineChart, Spinner } from '../../ui'

const WATCHED = {
  'alder-bridge': 'Alder Bridge',
  'birch-weir': 'Birch Weir',
  'cold-ford': 'Cold Ford',
}

// Nothing here knows about tokens.
function Gauge({ id, name }: { id: string; name: string }): ReactNode {
  const { data, error, fetching } = useFetch<Station>(url`/stations/${id}`)
  return (
    <Card title={name} aside={fetching ? <Spinner /> : data && <FloodBadge station={data} />}>
      <Figure>{data && metres(data.level)}</Figure>
      {data && <LineChart values={data.trend} width="100%" height={48} />}
      {error && <ErrorNotice error={error} />}
    </Card>
  )
}

export function Watchlist(): ReactNode {
  const client = useClient()
  return (
    <div className="stack">
      <div className="row spread">
        <h2>Your watchlist</h2>
        <Button onClick={() => void client.invalidate('/stations')}>Reload</Button>
      </div>
      <div className="columns narrow">
        {Object.entries(WATCHED).map(([id, name]) => (
          <Gauge key={id} id={id} name={name} />
        ))}
      </div>
    </div>
  )
}
