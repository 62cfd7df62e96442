// The entry point `react-freshet/router`. It has no 'use client', as loaders run on servers too.

export { routeAction, type RouteActionOptions, type Submission } from './route-action'
export type { RouteData } from './route-error'
export { routeLoader } from './route-loader'
export { usePrefetch, type PrefetchProps } from './use-prefetch'
