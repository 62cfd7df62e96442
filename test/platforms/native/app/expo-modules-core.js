// The native classes under Expo's `fetch`.
import emitter from 'react-native/Libraries/EventEmitter/RCTDeviceEventEmitter'

let lastId = 0

class NativeResponse {
  reply = { status: 0, headers: [], url: '', bytes: [], isDone: false, isStreaming: false }
  listeners = []

  get _rawHeaders() {
    return this.reply.headers
  }
  get status() {
    return this.reply.status
  }
  get statusText() {
    return ''
  }
  get url() {
    return this.reply.url
  }
  get redirected() {
    return false
  }

  addListener(event, listener) {
    this.listeners.push({ event, listener })
  }
  notify(event, value) {
    for (const each of this.listeners) if (each.event === event) each.listener(value)
  }

  async startStreaming() {
    const bytes = new Uint8Array(this.reply.bytes.splice(0))
    if (this.reply.isDone) return bytes
    this.reply.isStreaming = true
    if (bytes.length) this.notify('didReceiveResponseData', bytes)
    return null
  }
  cancelStreaming() {
    this.reply.isStreaming = false
  }

  async readAll() {
    if (!this.reply.isDone) {
      await new Promise((resolve, reject) => {
        this.addListener('didComplete', resolve)
        this.addListener('didFailWithError', (message) => reject(new Error(message)))
      })
    }
    return new Uint8Array(this.reply.bytes)
  }
  async arrayBuffer() {
    return (await this.readAll()).buffer
  }
  async text() {
    return new TextDecoder().decode(await this.readAll())
  }
}

class NativeRequest {
  id = `expo-${++lastId}`

  constructor(response) {
    this.response = response
  }

  start(url, init, body) {
    const { id, response } = this
    const { reply } = response
    bridge.tell('streamRequest', id, url, init, body && Array.from(body))
    return new Promise((resolve, reject) => {
      emitter.addListener(id, ({ status, headers, chunk, isDone, error }) => {
        if (status) {
          resolve(Object.assign(reply, { status, headers, url }))
        } else if (chunk && reply.isStreaming) {
          response.notify('didReceiveResponseData', new Uint8Array(chunk))
        } else if (chunk) {
          reply.bytes.push(...chunk)
        } else if (isDone) {
          reply.isDone = true
          response.notify('didComplete')
        } else {
          reject(new Error(error))
          response.notify('didFailWithError', error)
        }
      })
    })
  }

  cancel() {
    bridge.tell('abortRequest', this.id)
  }
}

async function unstable_createBlobData(bytes) {
  const id = `expo-${++lastId}`
  bridge.tell('createFromParts', [{ data: Array.from(bytes) }], id)
  return id
}

export const requireNativeModule = () => ({
  NativeRequest,
  NativeResponse,
  unstable_createBlobData,
})
