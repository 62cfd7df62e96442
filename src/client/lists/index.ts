export type * from './definition'
export * from './list-observer'
