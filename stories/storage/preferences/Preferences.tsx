import type { ReactNode } from 'react'
import { useLocalStorage } from 'react-freshet'
import { StationList, metres, type Station } from '../../river'
import { Button, Card, Choice, Notice, Switch } from '../../ui'

export const KEY = 'river-watch:preferences'
const DEFAULTS = { units: 'metres', trends: true }
const UNITS: Record<string, string> = { metres: 'Metres', feet: 'Feet' }

export function Preferences(): ReactNode {
  const [saved, save, { remove, persisted }] = useLocalStorage(KEY, DEFAULTS)

  return (
    <Card title="Preferences" aside={<Button onClick={() => remove()}>Reset</Button>}>
      <Choice
        label="Units"
        options={UNITS}
        value={saved.units}
        onChange={(units) => save({ ...saved, units })}
      />
      <Switch
        label="Show trends"
        checked={saved.trends}
        onChange={(trends) => save({ ...saved, trends })}
      />
      {!persisted && <Notice tone="warn">This browser could not save your choice.</Notice>}
    </Card>
  )
}

// Every hook on a key agrees, in this tab and in others. No provider is needed.
export function Levels({ stations }: { stations: Station[] }): ReactNode {
  const [{ units, trends }] = useLocalStorage(KEY, DEFAULTS)
  const feet = (level: number): string => `${(level / 0.3048).toFixed(1)} ft`

  return (
    <StationList stations={stations} trends={trends} format={units === 'feet' ? feet : metres} />
  )
}
