/**
 * Objects, each perhaps more than once. Nearly every bag has one item, and a large list makes tens
 * of thousands of bags, so that item stands for its bag and only a second one costs a Map.
 */
export type Bag<T extends object> = T | Map<T, number> | undefined

/** The bag with one more of `item`. It takes the place of `bag`. */
export function withItem<T extends object>(bag: Bag<T>, item: T): Bag<T> {
  if (!bag) return item
  const counts = bag instanceof Map ? bag : new Map([[bag, 1]])
  return counts.set(item, (counts.get(item) ?? 0) + 1)
}

/** The bag with one fewer of `item`, or `undefined` if that leaves none. It takes the place of `bag`. */
export function withoutItem<T extends object>(bag: Bag<T>, item: T): Bag<T> {
  if (!(bag instanceof Map)) return bag === item ? undefined : bag
  const count = bag.get(item) ?? 0
  if (count > 1) bag.set(item, count - 1)
  else bag.delete(item)
  return bag.size ? bag : undefined
}

/** Whether a bag has `item`. */
export function hasItem<T extends object>(bag: Bag<T>, item: T): boolean {
  return bag instanceof Map ? bag.has(item) : bag === item
}

/** The items of a bag, each once. */
export function itemsOf<T extends object>(bag: Bag<T>): Iterable<T> {
  return bag instanceof Map ? bag.keys() : bag ? [bag] : []
}
