/** A length of time: `340 ms`, `1.2 s`, then as an age. */
export function duration(ms: number): string {
  if (ms < 1000) return `${Math.round(ms)} ms`
  return ms < 60_000 ? `${(ms / 1000).toFixed(1)} s` : age(ms)
}

/** A length of time in its largest whole unit: `4 s`, `3 min`. */
export function age(ms: number): string {
  const seconds = Math.max(0, Math.floor(ms / 1000))
  if (seconds < 60) return `${seconds} s`
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min`
  return seconds < 86_400 ? `${Math.floor(seconds / 3600)} h` : `${Math.floor(seconds / 86_400)} d`
}

/** The time of day at a moment of `performance.now()`. */
export function timeOfDay(moment: number): string {
  return new Date(performance.timeOrigin + moment).toTimeString().slice(0, 8)
}

/** A number with its noun: `1 subscriber`, `10,000 subscribers`. */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`
}
