// What reading/ offers to react/ and to the optional entry points.

export { countLoads } from './activity'
export { createBoard, type DashboardOptions, type DashboardResult } from './board'
export {
  loadDashboard,
  mapSections,
  type MixedSections,
  type Sections,
  type Selectors,
} from './dashboard'
export { Observer } from './observer'
export type { FetchResult, UseFetchOptions } from './result'
export { throwToBoundary } from './throwing'
export { Tracker } from './tracker'
export { View } from './view'
export { failedOnServer } from './served'
export { holdFor, releaseFailures, suspend, throwFailure, type Hold } from './suspense'
