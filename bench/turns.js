import { median } from './report.js'

const FEWEST_ROUNDS = 3

/** Says whether another round is due: up to `rounds`, but after `fewest` only within `seconds`. */
export function pace({ rounds, seconds, fewest = FEWEST_ROUNDS }) {
  const deadline = performance.now() + seconds * 1000
  return (done) => done < rounds && (done < fewest || performance.now() < deadline)
}

/**
 * Measures each task in a page of its own, so that none inherits another's heap or compiled code.
 * After a round to warm up they take turns, each round starting with the next. Returns the medians.
 * A task is `{ contender, file, workload, size, byUrl }`, and any options of that workload.
 */
export async function takeTurns({ open }, tasks, options) {
  const runners = await Promise.all(
    Object.entries(tasks).map(async ([name, { contender = 'freshet', file, ...task }]) => ({
      name,
      task,
      page: await open(contender, file),
      samples: [],
    })),
  )
  try {
    const hasTime = pace(options)
    for (const { page, task } of runners) await page.measure(task)
    for (let round = 0; hasTime(round); round++) {
      for (let turn = 0; turn < runners.length; turn++) {
        const { page, task, samples } = runners[(round + turn) % runners.length]
        samples.push(await page.measure(task))
      }
    }
    return Object.fromEntries(runners.map(({ name, samples }) => [name, medianOf(samples)]))
  } catch (error) {
    console.error(`${runners[0].task.workload} failed: ${error.message.split('\n')[0]}`)
    process.exitCode = 1
    return {}
  } finally {
    for (const { page } of runners) await page.close()
  }
}

/** The median of numbers, or of each field of objects. */
function medianOf(samples) {
  if (typeof samples[0] !== 'object') return median(samples)
  const names = Object.keys(samples[0])
  return Object.fromEntries(names.map((name) => [name, median(samples.map((one) => one[name]))]))
}

/** The workloads of a table that `--only` leaves, each as its name and its description. */
export function chosen(workloads, { only }) {
  return Object.entries(workloads).filter(([name]) => !only || only.includes(name))
}
