export { dehydrate, type DehydrateOptions } from './dehydrate'
export { hydrate } from './hydrate'
export { toScriptJson } from './script-json'
export type { DehydratedState } from './state'
