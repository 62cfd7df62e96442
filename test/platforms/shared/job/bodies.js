import { equal, matches } from './assert.js'

const TEXT = 'Zü'
const UTF8 = [90, 195, 188]
const passOn = (request, next) => next(request)

/** Checks what the server got of a body, from a client without middleware and from one with. */
const arrives = (makeBody, check) =>
  async function ({ newClient }) {
    for (const middleware of [[], [passOn]]) {
      check(await newClient({ middleware }).request({ url: '/echo', body: makeBody() }))
    }
  }

/** For a body that few platforms can send: all of it arrives, or an error names its kind. */
const arrivesOrIsRefused = (makeBody, kind) =>
  async function ({ newClient, log }) {
    for (const middleware of [[], [passOn]]) {
      const before = await log()
      await newClient({ middleware })
        .request({ url: '/echo', body: makeBody() })
        .then(
          ({ bytes }) => equal(bytes, UTF8),
          async (error) => {
            matches(error, new RegExp(`^TypeError: .*${kind}`, 'i'))
            equal(await log(), before)
          },
        )
    }
  }

/** By hand, since Babel's async generators are an iterable of another make. */
function asyncIterable() {
  const steps = [{ value: new Uint8Array(UTF8) }, { done: true }]
  const iterator = { next: async () => steps.shift() }
  return { [Symbol.asyncIterator ?? '@@asyncIterator']: () => iterator }
}

function readableStream() {
  return new ReadableStream({
    start(controller) {
      controller.enqueue(new Uint8Array(UTF8))
      controller.close()
    },
  })
}

export const bodies = {
  'an object is sent as JSON': arrives(
    () => [TEXT],
    ({ type, bytes }) => equal([type, bytes], ['application/json', [91, 34, ...UTF8, 34, 93]]),
  ),

  'a string is sent as it is': arrives(
    () => TEXT,
    ({ bytes }) => equal(bytes, UTF8),
  ),

  'URLSearchParams are sent as a form': arrives(
    () => new URLSearchParams({ city: `${TEXT} & co` }),
    ({ fields }) => equal(fields, [['city', `${TEXT} & co`]]),
  ),

  'FormData is sent with its boundary': arrives(
    () => {
      const form = new FormData()
      form.append('city', TEXT)
      return form
    },
    ({ fields }) => equal(fields, [['city', TEXT]]),
  ),

  'a Blob is sent with its type': arrives(
    () => new Blob([TEXT], { type: 'text/csv' }),
    ({ type, bytes }) => equal([type, bytes], ['text/csv', UTF8]),
  ),

  'an ArrayBuffer is sent': arrives(
    () => new Uint8Array([0, 200, 255]).buffer,
    ({ bytes }) => equal(bytes, [0, 200, 255]),
  ),

  'a view is sent without the rest of its buffer': arrives(
    () => new Uint8Array([1, 0, 200, 255, 1]).subarray(1, 4),
    ({ bytes }) => equal(bytes, [0, 200, 255]),
  ),

  'an async iterable is sent, or refused by name': arrivesOrIsRefused(asyncIterable, 'iterable'),

  async 'a ReadableStream is sent, or refused by name'(context) {
    if (!context.has.replyStreams) return equal(typeof ReadableStream, 'undefined')
    await arrivesOrIsRefused(readableStream, 'stream')(context)
  },
}
