import { setUpApp } from './installed-app'

const NEXT = 'node_modules/next/dist/bin/next'

export const person = (name) => () => ({ body: { name, joined: '2019-05-01' } })

/** Builds and starts the app in `folder` of test/apps/next. */
export function setUpNextApp(name, folder) {
  return setUpApp(name, {
    sources: ['next'],
    buildRoutes: { '/me': person('Built'), '/news': () => ({ body: 'Built news' }) },
    build: (node) => node(NEXT, 'build', folder),
    start: [NEXT, 'start', folder, '--hostname', '127.0.0.1', '--port', '0'],
    env: { NEXT_TELEMETRY_DISABLED: '1' },
  })
}
