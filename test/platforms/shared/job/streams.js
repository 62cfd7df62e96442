import { ndjson, sse, useStream, websocket } from 'react-freshet/stream'
import { becomes, matches } from './assert.js'

const COLLECT = { reduce: (messages, message) => [...messages, message], initial: [] }

function mountStream(mount, source) {
  return mount(() => {
    const { status, data, error } = useStream(source, COLLECT)
    return { status, data, error: error?.message }
  })
}

const isReadOrRefused = (makeSource) =>
  async function ({ mount, has }) {
    const hook = mountStream(mount, makeSource())
    if (has.replyStreams) return becomes(() => hook.value, { status: 'done', data: ['ü', '🌊'] })
    await becomes(() => hook.value?.status, 'error')
    matches(hook.value.error, /fetch.*stream/)
  }

export const streams = {
  'server-sent events are read, or refused for a fetch that cannot stream': isReadOrRefused(() =>
    sse('/events'),
  ),

  'NDJSON is read, or refused for a fetch that cannot stream': isReadOrRefused(() =>
    ndjson('/lines'),
  ),

  async 'a WebSocket sends and receives'({ mount }) {
    const hook = mountStream(mount, websocket({ url: '/', onOpen: ({ send }) => send(['ü']) }))
    await becomes(() => hook.value, { status: 'open', data: [{ echo: ['ü'] }] })
  },

  async 'an async generator is a stream'({ mount }) {
    async function* fn() {
      yield 1
      yield await Promise.resolve(2)
    }
    const hook = mountStream(mount, { key: ['numbers'], fn })
    await becomes(() => hook.value, { status: 'done', data: [1, 2] })
  },
}
