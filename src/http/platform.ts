/**
 * Whether this is a browser's page or worker. Only there does a load choose a cache mode: React
 * Native's `fetch` adds a parameter for one, and in Next.js it changes how a page is rendered.
 */
export function isBrowser(): boolean {
  return 'isSecureContext' in globalThis && !!globalThis.location
}

/** Whether this is React Native, Expo included. */
export function isReactNative(): boolean {
  return globalThis.navigator?.product === 'ReactNative'
}
