import type { ReactNode } from 'react'
import { query, url, useDashboard } from 'react-freshet'
import type { Station } from '../../river'
import { Button, Progress } from '../../ui'
import type { Forecast, Rainfall, Warning } from './api'
import { ForecastWidget, LevelWidget, RainfallWidget, WarningsWidget } from './widgets'

const highest = query<Station>('/stations/highest')
const warnings = query<Warning[]>('/warnings')
const rainfall = query<Rainfall>('/rainfall')

// This one needs another's result. `load` shares the request that the first widget makes.
const forecast = query({
  key: ['forecast'],
  async fn({ load }) {
    const { id } = await load(highest)
    return load(query<Forecast>(url`/forecasts/${id}`))
  },
})

export function Overview(): ReactNode {
  const board = useDashboard({ highest, forecast, rainfall, warnings })
  const { sections, progress, status } = board

  return (
    <div className="stack">
      <div className="row spread">
        <h2>Basin overview</h2>
        <Button
          primary
          disabled={status === 'loading' || status === 'success'}
          onClick={() => board.retryFailed()}
        >
          Retry failed
        </Button>
      </div>
      <Progress label="Widgets settled" value={progress.settled} max={progress.total} />
      <div className="columns">
        <LevelWidget section={sections.highest} />
        <ForecastWidget section={sections.forecast} />
        <RainfallWidget section={sections.rainfall} />
        <WarningsWidget section={sections.warnings} />
      </div>
    </div>
  )
}
