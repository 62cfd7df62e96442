import type { ReactNode, SVGProps } from 'react'

interface ChartProps {
  values: number[]
  /** What the chart shows. Without it the chart is decoration. */
  label?: string
  width?: number | string
  height?: number
}

function svgProps({ label, width = '100%', height = 72 }: ChartProps): SVGProps<SVGSVGElement> {
  const meaning = label ? { role: 'img', 'aria-label': label } : { 'aria-hidden': true }
  return { ...meaning, width, height, viewBox: '0 0 100 100', preserveAspectRatio: 'none' }
}

/** A line over a tinted area, scaled to its values. */
export function LineChart(props: ChartProps): ReactNode {
  const { values } = props
  const low = Math.min(...values)
  const range = Math.max(...values) - low || 1
  const points = values
    .map(
      (value, index) =>
        `${(index / (values.length - 1 || 1)) * 100},${85 - ((value - low) / range) * 77}`,
    )
    .join(' ')
  return (
    <svg {...svgProps(props)}>
      <polygon points={`0,100 ${points} 100,100`} fill="var(--accent-soft)" />
      <polyline
        points={points}
        fill="none"
        stroke="var(--accent)"
        strokeWidth="1.5"
        strokeLinejoin="round"
        vectorEffect="non-scaling-stroke"
      />
    </svg>
  )
}

/** Bars that rise from zero. */
export function BarChart(props: ChartProps): ReactNode {
  const { values } = props
  const high = Math.max(...values) || 1
  const step = 100 / values.length
  return (
    <svg {...svgProps(props)} fill="var(--accent)">
      {values.map((value, index) => (
        <rect
          key={index}
          x={(index + 0.15) * step}
          y={100 - (value / high) * 100}
          width={step * 0.7}
          height="100"
        />
      ))}
    </svg>
  )
}
