import { seededRandom } from '../kit/random'

/** A gauge on a river. Levels are in metres. */
export interface Station {
  id: string
  name: string
  river: string
  level: number
  /** The level at which the river leaves its banks here. */
  floodLevel: number
  /** The last twelve levels, oldest first. */
  trend: number[]
}

const GAUGES = [
  ['Alder Bridge', 'Wend', 3.42, 3.2],
  ['Birch Weir', 'Wend', 2.18, 2.4],
  ['Cold Ford', 'Sallow', 0.94, 1.9],
  ['Heron Lock', 'Marl', 1.61, 2.8],
  ['Mill Race', 'Sallow', 1.27, 2.2],
  ['Otter Falls', 'Marl', 2.05, 2.3],
  ['Miller’s Quay', 'Wend', 1.88, 3.1],
  ['Minnow Creek', 'Tarn', 0.52, 1.4],
  ['Moss Landing', 'Tarn', 1.12, 2.0],
  ['Marsh Gate', 'Marl', 2.66, 2.5],
  ['Salmon Leap', 'Sallow', 1.45, 2.6],
  ['Willow Reach', 'Tarn', 0.83, 1.7],
] as const

/** Levels that lead up to `last`, oldest first. The same seed gives the same levels. */
export function levelsUpTo(last: number, count: number, seed: number): number[] {
  const random = seededRandom(seed)
  const levels = [last]
  for (let level = last; levels.length < count;) {
    level = Math.max(0.1, level - (random() - 0.38) * 0.16)
    levels.unshift(Number(level.toFixed(2)))
  }
  return levels
}

/** The twelve stations of an invented river basin, as new objects that a story may change. */
export function createStations(): Station[] {
  return GAUGES.map(([name, river, level, floodLevel], index) => ({
    id: name.toLowerCase().replace('’', '').replace(' ', '-'),
    name,
    river,
    level,
    floodLevel,
    trend: levelsUpTo(level, 12, index),
  }))
}

/** A level as text: `3.42 m`. */
export function metres(level: number): string {
  return `${level.toFixed(2)} m`
}
