import { createRoot } from 'react-dom/client'
import { runJob } from './job/index.js'
import { transfers } from './job/transfers.js'

const platform = {
  origin: location.origin,
  has: { replyStreams: true, webStorage: true, indexedDB: true },
  render(element) {
    const root = createRoot(document.createElement('div'))
    root.render(element)
    return () => root.unmount()
  },
}

void runJob(platform, transfers)
