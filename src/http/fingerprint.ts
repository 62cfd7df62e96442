/**
 * A 64-bit hash of a body with its length, the same however the body was cut into chunks. It reads
 * four bytes at a time and copies nothing, so it costs a small part of what parsing does. It tells
 * a changed reply from an unchanged one, and is no defence against a server that seeks a collision.
 */
export function fingerprintOf(chunks: Uint8Array[]): string {
  // In a typed array, where the halves stay 32-bit integers even before the loop is optimised.
  const halves = new Int32Array(2)
  let size = 0
  let word = 0
  for (const chunk of chunks) {
    const view = new DataView(chunk.buffer, chunk.byteOffset, chunk.length)
    for (let at = 0; at < chunk.length;) {
      if ((size + at) % 4 || at + 4 > chunk.length) {
        word = (word << 8) | chunk[at++]!
        if ((size + at) % 4) continue
      } else {
        word = view.getInt32(at)
        at += 4
      }
      const low = Math.imul(halves[0]! ^ word, 0x9e3779b1)
      const high = Math.imul(halves[1]! + word, 0x85ebca6b)
      halves[0] = low ^ (low >>> 15)
      halves[1] = high ^ (high >>> 13)
    }
    size += chunk.length
  }
  return `${[halves, word, size]}`
}
