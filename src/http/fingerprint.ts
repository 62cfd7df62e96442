/** Spreads each bit of a number over the rest. With an odd factor, no two numbers give the same. */
function scramble(value: number, factor: number): number {
  const product = Math.imul(value, factor)
  return product ^ (product >>> 15)
}

/** Mixes words into the two halves of a hash. */
function mixIn(halves: Int32Array, words: Int32Array): void {
  let low = halves[0]!
  let high = halves[1]!
  for (let at = 0; at < words.length; at++) {
    // Scrambled first, or a small change to one word could undo a small change to the last.
    const mixed = scramble(scramble(words[at]!, 0xcc9e2d51), 0x27d4eb2f)
    low = scramble(low ^ mixed, 0x9e3779b1)
    high = scramble(high + mixed, 0x85ebca6b)
  }
  halves.set([low, high])
}

/**
 * A 64-bit hash of a body with its length, the same however the body was cut into chunks. It costs
 * a small part of what parsing does. It tells a changed reply from an unchanged one, and is no
 * defence against a server that seeks a collision.
 */
export function fingerprintOf(chunks: Uint8Array[]): string {
  const BLOCK = 2048
  const halves = new Int32Array(2)
  let size = 0
  // Bytes pass through one block, where they line up as words wherever a chunk ends.
  const block = new Uint8Array(BLOCK)
  const words = new Int32Array(block.buffer)
  for (const chunk of chunks) {
    for (let at = 0; at < chunk.length;) {
      const part = chunk.subarray(at, at + BLOCK - (size % BLOCK))
      block.set(part, size % BLOCK)
      at += part.length
      size += part.length
      if (size % BLOCK === 0) mixIn(halves, words)
    }
  }
  mixIn(halves, words.subarray(0, Math.ceil((size % BLOCK) / 4)))
  return `${[halves, size]}`
}
