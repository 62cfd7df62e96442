/** Random choices that depend on `labels` alone. */
export function createDice(...labels) {
  let state = 0x811c9dc5
  for (const letter of labels.join()) state = Math.imul(state ^ letter.charCodeAt(0), 0x01000193)

  /** A number from 0 to 1: a counter, scrambled. */
  function roll() {
    state = (state + 0x9e3779b9) | 0
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b)
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35)
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32
  }

  return {
    roll,
    chance: (share) => roll() < share,
    pick: (items) => items[Math.floor(roll() * items.length)],
    /** One of the names in `weights`, each as likely as its weight. */
    weighted(weights) {
      const entries = Object.entries(weights)
      let left = roll() * entries.reduce((sum, [, weight]) => sum + weight, 0)
      return entries.find(([, weight]) => (left -= weight) < 0)[0]
    },
  }
}
