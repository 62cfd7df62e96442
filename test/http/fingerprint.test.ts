import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fingerprintOf } from '../../src/http/fingerprint'

test('a fingerprint does not depend on how the body was cut', () => {
  fc.assert(
    fc.property(fc.array(fc.uint8Array({ maxLength: 11 })), (chunks) => {
      expect(fingerprintOf(chunks)).toBe(fingerprintOf([Buffer.concat(chunks)]))
    }),
    { seed: 1, numRuns: 500 },
  )
})

test('every byte of a long body counts, wherever it was cut', () => {
  const body = Uint8Array.from({ length: 4099 }, (_, at) => at % 251)
  const whole = fingerprintOf([body])
  for (let at = 0; at < body.length; at++) {
    expect(fingerprintOf([body.subarray(0, at), body.subarray(at)])).toBe(whole)
    expect(fingerprintOf([body.with(at, 255)])).not.toBe(whole)
  }
})

test('bodies that differ by a bit or two, a swap or a length get different fingerprints', () => {
  const body = Buffer.from('[{"id":1,"likes":20},{"id":2,"likes":10}]   ')
  const flip = (bytes, bit) => bytes.with(bit >> 3, bytes[bit >> 3] ^ (1 << (bit & 7)))
  const bodies = [body, Buffer.concat([body.subarray(4, 8), body.subarray(0, 4), body.subarray(8)])]
  for (let first = 0; first < (body.length - 4) * 8; first++) {
    const once = flip(body, first)
    bodies.push(once)
    for (let second = 0; second < first; second++) bodies.push(flip(once, second))
  }
  const prints = bodies.map((bytes) => fingerprintOf([bytes]))
  expect(new Set(prints).size).toBe(bodies.length)
  // Among 51,000 random 32-bit numbers, fewer than one pair is expected to be equal.
  for (const half of [0, 1]) {
    expect(new Set(prints.map((print) => print.split(',')[half])).size).toBeGreaterThan(
      bodies.length - 4,
    )
  }
  expect(new Set([0, 1, 4, 8].map((size) => fingerprintOf([new Uint8Array(size)]))).size).toBe(4)
})
