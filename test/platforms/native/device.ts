// The native half of React Native on Android, as far as networking goes. See engine.js.
import { request as httpRequest } from 'node:http'
import { setTimeout as wait } from 'node:timers/promises'
import { WebSocket } from 'ws'

/** The functions that the VM may call. They reach `origin` alone, and send events to `emit`. */
export function createDevice(origin, emit) {
  const blobs = new Map()
  const requests = new Map()
  const sockets = new Map()
  const bytesOf = ({ blobId, offset, size }) => blobs.get(blobId).subarray(offset, offset + size)

  function checkHost(url) {
    if (new URL(url).host !== new URL(origin).host) throw new Error(`${url} is not the test's API`)
  }

  /** A request's bytes and their type, by the rules of NetworkingModule. */
  async function encode({ string, base64, blob, formData }, type) {
    if (blob) return [bytesOf(blob), blob.type || type || 'application/octet-stream']
    if (formData) {
      const form = new FormData()
      for (const part of formData) form.append(part.fieldName, part.string)
      const encoded = new Response(form)
      return [Buffer.from(await encoded.arrayBuffer()), encoded.headers.get('content-type')]
    }
    if ((string ?? base64) === undefined) return [undefined, type]
    if (!type) throw new Error('Payload is set but no content-type header specified')
    return [string ?? Buffer.from(base64, 'base64'), type]
  }

  /** Resolves with the reply when its head has come. */
  function open(id, url, options, body) {
    checkHost(url)
    return new Promise((resolve, reject) => {
      const request = httpRequest(url, { ...options, agent: false }, resolve)
      requests.set(id, request.on('error', reject).end(body))
    })
  }

  return {
    wait: (ms) => wait(ms ?? 0, null, { ref: false }),

    createFromParts(parts, id) {
      const toBytes = ({ type, data }) => (type === 'blob' ? bytesOf(data) : Buffer.from(data))
      blobs.set(id, Buffer.concat(parts.map(toBytes)))
    },
    readAsText: (blob, encoding) =>
      new TextDecoder(encoding, { ignoreBOM: true }).decode(bytesOf(blob)),
    readAsDataURL: (blob) => `data:${blob.type};base64,${bytesOf(blob).toString('base64')}`,

    async sendRequest(method, url, id, pairs, data) {
      try {
        const { 'content-type': ownType, ...headers } = Object.fromEntries(pairs)
        const [body, type] = await encode(data, ownType)
        if (type) headers['content-type'] = type
        const reply = await open(id, url, { method, headers }, body)
        emit('didReceiveNetworkResponse', [id, reply.statusCode, reply.headers, url])
        const bytes = Buffer.concat(await reply.toArray())
        const blob = { blobId: `reply-${id}`, offset: 0, size: bytes.length }
        blobs.set(blob.blobId, bytes)
        emit('didReceiveNetworkData', [id, blob])
        emit('didCompleteNetworkResponse', [id, null])
      } catch (error) {
        emit('didCompleteNetworkResponse', [id, error.message])
      }
    },
    abortRequest: (id) => void requests.get(id)?.destroy(),

    /** For Expo's `fetch`, whose replies arrive in pieces. */
    async streamRequest(id, url, { method, headers }, bytes) {
      try {
        const body = bytes ? Buffer.from(bytes) : undefined
        const reply = await open(id, url, { method, headers: Object.fromEntries(headers) }, body)
        emit(id, { status: reply.statusCode, headers: Object.entries(reply.headers) })
        for await (const chunk of reply) emit(id, { chunk: [...chunk] })
        emit(id, { isDone: true })
      } catch (error) {
        emit(id, { error: error.message })
      }
    },

    connect(url, _protocols, _options, id) {
      checkHost(url)
      const socket = new WebSocket(url)
        .on('open', () => emit('websocketOpen', { id }))
        .on('message', (data) => emit('websocketMessage', { id, type: 'text', data: `${data}` }))
        .on('error', ({ message }) => emit('websocketFailed', { id, message }))
        .on('close', (code) => emit('websocketClosed', { id, code, reason: '' }))
      sockets.set(id, socket)
    },
    send: (text, id) => sockets.get(id).send(text),
    close: (code, _reason, id) => sockets.get(id).close(code),
  }
}
