// What lists/ offers to react/ and to the optional entry points.

export type {
  AdaptedList,
  InfiniteData,
  InfiniteOptions,
  InfiniteQuery,
  InfiniteResult,
} from './definition'
export { createListObserver, type ListBinding } from './list-observer'
export { isList } from './pages'
