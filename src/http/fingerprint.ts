/** Spreads each bit of a number over the rest. With an odd factor, no two numbers give the same. */
function scramble(value: number, factor: number): number {
  const product = Math.imul(value, factor)
  return product ^ (product >>> 15)
}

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
      // Scrambled first, or a small change to one word could undo a small change to the last.
      const mixed = scramble(scramble(word, 0xcc9e2d51), 0x27d4eb2f)
      halves[0] = scramble(halves[0]! ^ mixed, 0x9e3779b1)
      halves[1] = scramble(halves[1]! + mixed, 0x85ebca6b)
    }
    size += chunk.length
  }
  return `${[halves, word, size]}`
}
