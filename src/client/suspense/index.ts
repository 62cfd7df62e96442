export * from './hold'
export type * from './served'
