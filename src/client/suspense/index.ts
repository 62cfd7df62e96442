export * from './hold'
export * from './served'
