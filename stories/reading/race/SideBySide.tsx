import { useState, type ReactNode } from 'react'
import { Card, Choice } from '../../ui'
import { WithEffect } from './WithEffect'
import { WithUseFetch } from './WithUseFetch'

const STATIONS = {
  'heron-lock': 'Heron Lock',
  'cold-ford': 'Cold Ford (slow)',
  'alder-bridge': 'Alder Bridge',
}

/** One selection, read in two ways. */
export function SideBySide(): ReactNode {
  const [id, setId] = useState<keyof typeof STATIONS>('heron-lock')
  return (
    <div className="stack">
      <Choice label="Station" options={STATIONS} value={id} onChange={setId} />
      <div className="columns">
        <Card title="With useEffect">
          <WithEffect id={id} />
        </Card>
        <Card title="With useFetch">
          <WithUseFetch id={id} />
        </Card>
      </div>
    </div>
  )
}
