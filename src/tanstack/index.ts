// The entry point `react-freshet/tanstack`. It knows TanStack Query's option objects by their
// shape, and imports nothing from it.

export { toList } from './to-list'
export { toMutation } from './to-mutation'
export { toQuery } from './to-query'
