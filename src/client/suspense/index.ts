export { failedOnServer } from '../served'
export { holdFor, releaseFailures, suspend, throwFailure, type Hold } from './hold'
