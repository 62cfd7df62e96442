// Runs in Hermes before the bundle, and stands in for what React Native's C++ and Java provide.
// Timers, sockets and blobs live in device.ts: a line that is printed calls it, and it answers by
// having the VM evaluate `bridge.receive(…)`.
globalThis.global = globalThis

globalThis.bridge = (() => {
  const answers = new Map()
  let lastId = 0
  const tell = (name, ...args) => print(`@@${JSON.stringify({ name, args })}`)
  return {
    tell,
    ask: (name, ...args) =>
      new Promise((resolve) => {
        answers.set(++lastId, resolve)
        print(`@@${JSON.stringify({ name, args, id: lastId })}`)
      }),
    /** Set by the bundle: passes an event to React Native's emitter. */
    emit: undefined,
    receive({ id, value, event }) {
      if (event) return void bridge.emit(event, value)
      answers.get(id)(value)
      answers.delete(id)
    },
  }
})()

void (() => {
  const timers = new Set()
  let lastTimer = 0
  globalThis.setTimeout = (callback, ms, ...args) => {
    const timer = ++lastTimer
    timers.add(timer)
    bridge
      .ask('wait', ms)
      .then(() => timers.delete(timer) && callback(...args))
      .catch((error) => bridge.tell('crash', error.stack))
    return timer
  }
  globalThis.clearTimeout = globalThis.cancelAnimationFrame = (timer) => void timers.delete(timer)
  globalThis.requestAnimationFrame = (callback) => setTimeout(callback, 16)
  globalThis.queueMicrotask = (callback) => void Promise.resolve().then(callback)
  globalThis.setImmediate = queueMicrotask
  globalThis.performance = { now: () => Date.now() }
  globalThis.nativeLoggingHook = (text) => bridge.tell('log', text)
  globalThis.RN$Bridgeless = true

  const nothing = () => {}
  const calls = (...names) =>
    Object.fromEntries(names.map((name) => [name, (...args) => bridge.tell(name, ...args)]))
  const emitter = { addListener: nothing, removeListeners: nothing }
  globalThis.nativeModuleProxy = {
    Networking: { ...emitter, ...calls('sendRequest', 'abortRequest') },
    WebSocketModule: { ...emitter, ...calls('connect', 'send', 'close') },
    BlobModule: {
      ...calls('createFromParts'),
      getConstants: () => ({ BLOB_URI_SCHEME: 'blob' }),
      addNetworkingHandler: nothing,
      addWebSocketHandler: nothing,
      removeWebSocketHandler: nothing,
      release: nothing,
    },
    FileReaderModule: {
      readAsText: (blob, encoding) => bridge.ask('readAsText', blob, encoding),
      readAsDataURL: (blob) => bridge.ask('readAsDataURL', blob),
    },
    PlatformConstants: { getConstants: () => ({ Version: 34, reactNativeVersion: {} }) },
  }
  globalThis.__turboModuleProxy = (name) => nativeModuleProxy[name] ?? null
})()

// The Hermes of React Native 0.76 has these built in. The one on npm is from 2022, and does not.
globalThis.TextEncoder = function TextEncoder() {
  this.encode = (text) =>
    Uint8Array.from(unescape(encodeURIComponent(text)), (byte) => byte.charCodeAt(0))
}
Promise.allSettled = (promises) =>
  Promise.all(
    Array.from(promises, (promise) =>
      Promise.resolve(promise).then(
        (value) => ({ status: 'fulfilled', value }),
        (reason) => ({ status: 'rejected', reason }),
      ),
    ),
  )
Object.defineProperty(Array.prototype, 'at', {
  value(index) {
    return this[index < 0 ? this.length + index : index]
  },
})
