import { createStage } from './stage.jsx'

/** Lets the runner call `measure` on this page, which holds one contender. */
export function expose(create, workloads) {
  globalThis.measure = async ({ workload, size, byUrl, ...more }) => {
    const stages = []
    const open = (options) => {
      stages.push(createStage(create, { byUrl, ...options }))
      return stages.at(-1)
    }
    try {
      return await workloads[workload](open, size, more)
    } finally {
      for (const stage of stages) stage.close()
    }
  }
}
