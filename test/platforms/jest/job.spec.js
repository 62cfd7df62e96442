// jsdom has no `fetch`. This is the polyfill that Create React App gives its tests.
import 'whatwg-fetch'
import { createRoot } from 'react-dom/client'
import { checks, runCheck } from './job/index.js'

const platform = {
  origin: process.env.API_ORIGIN,
  has: { replyStreams: false, webStorage: true, indexedDB: false },
  render(element) {
    const root = createRoot(document.createElement('div'))
    root.render(element)
    return () => root.unmount()
  },
}

test.each(Object.entries(checks))('%s', (_, check) => runCheck(check, platform))
