import type { ReactNode } from 'react'
import { metres, type Station } from '../../river'
import { Badge, BarChart, Card, ErrorNotice, Figure, LineChart, Skeleton, Spinner } from '../../ui'
import type { Forecast, Rainfall, Warning } from './api'

interface WidgetProps<Data> {
  section: { data?: Data; error?: Error; loading: boolean; fetching: boolean }
}

function Widget<Data>({
  title,
  section,
  children,
}: WidgetProps<Data> & { title: string; children(data: Data): ReactNode }): ReactNode {
  const { data, error, loading, fetching } = section
  return (
    <Card title={title} aside={fetching && !loading && <Spinner />}>
      <div className="stack tight" style={{ minHeight: 120 }}>
        {loading && <Skeleton />}
        {data !== undefined && children(data)}
        {error && <ErrorNotice error={error} />}
      </div>
    </Card>
  )
}

function Headline({ figure, caption }: { figure: string; caption: string }): ReactNode {
  return (
    <div className="row spread">
      <Figure>{figure}</Figure>
      <span className="muted">{caption}</span>
    </div>
  )
}

/** The station with the most water. */
export function LevelWidget({ section }: WidgetProps<Station>): ReactNode {
  return (
    <Widget title="Highest level" section={section}>
      {({ name, level, trend }) => (
        <>
          <Headline figure={metres(level)} caption={name} />
          <LineChart values={trend} height={82} />
        </>
      )}
    </Widget>
  )
}

/** The crest expected at that station. */
export function ForecastWidget({ section }: WidgetProps<Forecast>): ReactNode {
  return (
    <Widget title="Forecast crest" section={section}>
      {({ station, levels }) => (
        <>
          <Headline figure={metres(Math.max(...levels))} caption={station} />
          <LineChart values={levels} height={82} />
        </>
      )}
    </Widget>
  )
}

/** The rain of the last hours. */
export function RainfallWidget({ section }: WidgetProps<Rainfall>): ReactNode {
  return (
    <Widget title="Rainfall" section={section}>
      {({ hours }) => (
        <>
          <Headline
            figure={`${hours.reduce((sum, rain) => sum + rain, 0)} mm`}
            caption={`Last ${hours.length} hours`}
          />
          <BarChart values={hours} height={82} />
        </>
      )}
    </Widget>
  )
}

/** The warnings in force. */
export function WarningsWidget({ section }: WidgetProps<Warning[]>): ReactNode {
  return (
    <Widget title="Warnings" section={section}>
      {(warnings) => (
        <ul className="list">
          {warnings.map(({ place, severe }) => (
            <li key={place}>
              <span className="grow">{place}</span>
              <Badge tone={severe ? 'bad' : 'warn'}>{severe ? 'Act now' : 'Prepare'}</Badge>
            </li>
          ))}
        </ul>
      )}
    </Widget>
  )
}
