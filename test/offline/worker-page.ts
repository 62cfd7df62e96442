// Runs as the page, which starts a Worker, and as that Worker.
import * as core from 'react-freshet/core'
import * as offline from 'react-freshet/offline'

Object.assign(globalThis, core, offline)
if (typeof window === 'undefined') postMessage('ready')
else
  window.startWorker = () =>
    new Promise((ready) => (new Worker('/page.js', { type: 'module' }).onmessage = ready)).then(
      () => {},
    )
