import { useState, type ReactNode } from 'react'
import { useClient, useFetch, type Client } from 'react-freshet'
import { batch } from 'react-freshet/middleware'
import { metres } from '../../river'
import { Badge, Button } from '../../ui'
import './gauges.css'

const IDS = Array.from({ length: 100 }, (_, index) => index + 1)

type LoadLevel = (id: number, signal?: AbortSignal) => Promise<number>

function createLoader(client: Client): LoadLevel {
  return batch(async (ids: readonly number[], { signal }) => {
    const levels = await client.request<(number | null)[]>({ url: '/levels', body: ids, signal })
    // An Error fails one id, and the rest stand.
    return levels.map((level) => level ?? new Error('No signal'))
  })
}

function Row({ id, loadLevel }: { id: number; loadLevel: LoadLevel }): ReactNode {
  const { data, error } = useFetch({
    key: ['gauge', id],
    fn: ({ signal }) => loadLevel(id, signal),
    retry: 0,
  })
  return (
    <li>
      <span className="muted">No. {id}</span>
      {error ? (
        <Badge tone="bad">Failed</Badge>
      ) : (
        <strong>{data === undefined ? '–' : metres(data)}</strong>
      )}
    </li>
  )
}

export function Gauges(): ReactNode {
  const client = useClient()
  const [loadLevel] = useState(() => createLoader(client))
  return (
    <div className="stack">
      <div className="row spread">
        <h2>All gauges</h2>
        <Button onClick={() => void client.invalidate('gauge')}>Reload</Button>
      </div>
      <ul className="gauges" aria-label="Gauges">
        {IDS.map((id) => (
          <Row key={id} id={id} loadLevel={loadLevel} />
        ))}
      </ul>
    </div>
  )
}
