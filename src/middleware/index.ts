// The entry point `react-freshet/middleware`.

export { auth, type AuthOptions } from './auth'
export { batch, type BatchOptions } from './batch'
export { circuitBreaker, type CircuitBreakerOptions } from './circuit-breaker'
export { CircuitOpenError } from './errors'
export { limit } from './limit'
export { mirrors, type MirrorsOptions } from './mirrors'
