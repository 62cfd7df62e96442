import { StrictMode, useEffect } from 'react'
import { createRoot } from 'react-dom/client'
import { FetchProvider } from 'react-freshet'
import * as streams from 'react-freshet/stream'

// Reads the stream that the query string names, and puts what it sees on `window.seen`.
const { transport, ...options } = Object.fromEntries(new URLSearchParams(location.search))
const seen = (window.seen = { commits: 0, frames: 0 })

function countFrames() {
  seen.frames++
  requestAnimationFrame(countFrames)
}
countFrames()

/** Counts the messages, and those that came out of order. */
const reduce = ({ count, misplaced }, { n }) => ({
  count: count + 1,
  misplaced: misplaced + (n === count ? 0 : 1),
})

function Reader() {
  const result = streams.useStream(streams[transport](options), {
    reduce,
    onMessage: (message) => (seen.last = message),
    initial: { count: 0, misplaced: 0 },
  })
  useEffect(() => {
    Object.assign(seen, result, { commits: seen.commits + 1 })
  })
  return <p>{`${result.status} ${result.data.count}`}</p>
}

createRoot(document.getElementById('root')).render(
  <StrictMode>
    <FetchProvider>
      <Reader />
    </FetchProvider>
  </StrictMode>,
)
