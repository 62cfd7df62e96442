// All that an origin stores, as JSON and back. These functions run in a page.

/** Fills this origin's IndexedDB and localStorage from a fixture. */
export async function restoreStorage({ databases, local }) {
  const KINDS = {
    Date: ({ time }) => new Date(time),
    Blob: ({ text, type }) => new Blob([text], { type }),
    File: ({ text, name, type }) => new File([text], name, { type }),
    Map: ({ items }) => new Map(items),
    Set: ({ items }) => new Set(items),
    BigInt: ({ digits }) => BigInt(digits),
    Undefined: () => undefined,
  }
  // An array that a record holds twice is one array in IndexedDB.
  const arrays = new Map()
  function revive(value) {
    if (Array.isArray(value)) return value.map(revive)
    if (!value || typeof value !== 'object') return value
    if (value.$kind === 'Same') {
      if (!arrays.has(value.number)) arrays.set(value.number, revive(value.items))
      return arrays.get(value.number)
    }
    if (value.$kind) return KINDS[value.$kind](value)
    return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, revive(field)]))
  }

  Object.assign(localStorage, local)
  for (const [name, stores] of Object.entries(databases)) {
    const request = indexedDB.open(name, 1)
    request.onupgradeneeded = () => {
      for (const [store, { autoIncrement, records }] of Object.entries(stores)) {
        const created = request.result.createObjectStore(store, { autoIncrement })
        for (const [key, value] of records) created.add(revive(value), key)
      }
    }
    await new Promise((resolve) => (request.onsuccess = resolve))
    request.result.close()
  }
}
