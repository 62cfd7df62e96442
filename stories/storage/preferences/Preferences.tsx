import type { ReactNode } from 'react'
import { useLocalStorage } from 'react-freshet'
import * as v from 'valibot'
import { StationList, metres, type Station } from '../../river'
import { Button, Card, Choice, Notice, Switch } from '../../ui'

// Anything may be stored under a key. What the schema refuses gives the defaults, and an `error`.
const schema = v.object({ units: v.picklist(['metres', 'feet']), trends: v.boolean() })
const DEFAULTS: v.InferOutput<typeof schema> = { units: 'metres', trends: true }
const UNITS = { metres: 'Metres', feet: 'Feet' }

export function Preferences({ name }: { name: string }): ReactNode {
  const [saved, save, { remove, error, persisted }] = useLocalStorage(name, DEFAULTS, { schema })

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
      {error && persisted && <Notice tone="warn">Your stored choice could not be read.</Notice>}
      {!persisted && <Notice tone="warn">This browser could not save your choice.</Notice>}
    </Card>
  )
}

// Every hook on a key agrees, in this tab and in others. No provider is needed.
export function Levels({ name, stations }: { name: string; stations: Station[] }): ReactNode {
  const [{ units, trends }] = useLocalStorage(name, DEFAULTS, { schema })
  const feet = (level: number): string => `${(level / 0.3048).toFixed(1)} ft`

  return (
    <StationList stations={stations} trends={trends} format={units === 'feet' ? feet : metres} />
  )
}
