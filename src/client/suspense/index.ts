export { failedOnServer } from '../served'
export { holdFor, releaseFailures, suspend, type Hold } from './hold'
