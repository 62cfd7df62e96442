// What writes/ offers to react/ and to the optional entry points.

export type {
  CheckedMutation,
  FieldCheck,
  Mutation,
  MutationCallbacks,
  MutationOptions,
  PendingMutation,
  Update,
} from './definition'
export { requestOf, type AdaptedMutation } from './deliver'
export { byRank, delayWrite, insertLayer, settleLayers, holdRefetches } from './layers'
export { checkMutation, mutate, runWrite } from './mutate'
export {
  createMutationStore,
  type FailedMutation,
  type Mutate,
  type MutationResult,
  type MutationStore,
} from './mutation-store'
export { mayBeApplied } from './outcome'
export { isPageHiding, isPageLeaving } from './page-exit'
export { addedIds, createRepeatTest } from './repeats'
export {
  announce,
  closeWrite,
  followsChange,
  writesOf,
  type Delay,
  type Layer,
  type Write,
  addWritePlugin,
  type WritePlugin,
  layersOf,
  mayHaveArrived,
} from './state'
export { atPath } from './touched'
export type { WriteUpdate } from './update'
