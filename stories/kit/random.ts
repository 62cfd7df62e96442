/** Numbers from 0 up to 1 that are the same on every run (Park and Miller's generator). */
export function seededRandom(seed: number): () => number {
  const modulus = 2 ** 31 - 1
  // Small seeds would all start near zero.
  let state = ((seed + 1) * 1_103_515_245) % modulus
  return () => {
    state = (state * 48_271) % modulus
    return state / modulus
  }
}
