import { useId, type ReactNode } from 'react'
import { Button, Switch } from '../../ui'
import type { Demo } from '../demo'
import { useStore } from '../store'

/** Controls for the demo API, and two ways to make the app ask it again. */
export function NetworkPanel({ demo }: { demo: Demo }): ReactNode {
  const { client, network, options } = demo
  const conditions = useStore(network.conditions)
  const switches = useStore(demo.switches)
  return (
    <section className="panel" aria-label="Network">
      <div className="panel-head">
        <h2>Network</h2>
      </div>
      <div className="panel-body stack tight">
        <Slider
          label="Latency"
          unit=" ms"
          max={3000}
          step={50}
          value={conditions.latency}
          onChange={(latency) => network.conditions.set({ ...conditions, latency })}
        />
        <Slider
          label="Failure rate"
          unit="%"
          max={100}
          step={5}
          value={Math.round(conditions.failureRate * 100)}
          onChange={(rate) => network.conditions.set({ ...conditions, failureRate: rate / 100 })}
        />
        {Object.entries(options.switches ?? {}).map(([name, { label = name }]) => (
          <Switch
            key={name}
            label={label}
            checked={switches[name] ?? false}
            onChange={(on) => demo.switches.set({ ...switches, [name]: on })}
          />
        ))}
        <div className="frame-actions">
          <Button onClick={() => void client.invalidate()}>Invalidate all</Button>
          <Button onClick={() => client.clear()}>Clear cache</Button>
        </div>
      </div>
    </section>
  )
}

interface SliderProps {
  label: string
  unit: string
  max: number
  step: number
  value: number
  onChange(value: number): void
}

function Slider({ label, unit, onChange, ...range }: SliderProps): ReactNode {
  const id = useId()
  const text = range.value + unit
  return (
    <div className="slider">
      <label htmlFor={id}>{label}</label>
      <input
        {...range}
        id={id}
        type="range"
        aria-valuetext={text}
        onChange={(event) => onChange(event.target.valueAsNumber)}
      />
      <span aria-hidden>{text}</span>
    </div>
  )
}
