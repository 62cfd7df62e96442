import type { ReactNode } from 'react'
import { useLocalStorage } from 'react-freshet'

export function Units(): ReactNode {
  const [isMetric, setMetric] = useLocalStorage('metric', true)
  return <button onClick={() => setMetric(!isMetric)}>{isMetric ? 'Metres' : 'Feet'}</button>
}
