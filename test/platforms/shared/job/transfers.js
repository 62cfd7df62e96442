// For browsers alone: the stand-in for React Native's native code tells of no progress.
import { useTransfer } from 'react-freshet/transfer'
import { becomes } from './assert.js'

const MIB = 2 ** 20
const passOn = (request, next) => next(request)

/** Mounts a transfer, and starts it with this request. */
async function start(mount, request, client) {
  const hook = mount(() => useTransfer({ request: () => request }), client)
  await becomes(() => hook.value?.status, 'idle')
  void hook.value.mutate()
  const state = () => {
    const { status, upload, download, data, error } = hook.value
    return { status, upload, download, size: data?.size, error: error?.message }
  }
  return { state, cancel: hook.value.cancel }
}

const uploads = (middleware) =>
  async function ({ mount, newClient, answerWrites }) {
    const body = new File([new Uint8Array(4 * MIB)], 'a.bin')
    const { state } = await start(mount, { url: '/file', body }, newClient({ middleware }))
    await becomes(state, { status: 'pending', upload: { loaded: 4 * MIB, total: 4 * MIB } })
    await answerWrites()
    await becomes(() => [state().status, state().size], ['success', 4 * MIB])
  }

const downloads = (url, total) =>
  async function ({ mount, answerWrites }) {
    const { state } = await start(mount, { url, as: 'blob' })
    await becomes(state, { status: 'pending', download: { loaded: MIB, total } })
    await answerWrites()
    await becomes(state, { status: 'success', download: { loaded: 2 * MIB, total }, size: 2 * MIB })
  }

export const transfers = {
  'an upload shows its progress before the reply': uploads([]),
  'an upload shows its progress through middleware': uploads([passOn]),
  'a download shows its progress': downloads('/file', 2 * MIB),
  'a chunked download shows its progress with no total': downloads('/file?chunked', undefined),

  async 'a cancel closes the connection of a transfer'({ mount, log }) {
    const lines = []
    for (const body of ['a', undefined]) {
      const { state, cancel } = await start(mount, { url: '/file', body, as: 'blob' })
      const line = `${body ? 'POST' : 'GET'} /file`
      await becomes(log, [...lines, line])
      cancel()
      await becomes(state, { status: 'idle' })
      lines.push(`${line} (closed)`)
      await becomes(log, lines)
    }
  },
}
