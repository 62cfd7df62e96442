// As much of IndexedDB as the library uses. The transactions of a database run one at a time, and
// a page that closes loses those which it had not committed.

import { clone } from './light'

class Target {
  listeners = {}

  addEventListener(type, listener) {
    ;(this.listeners[type] ??= new Set()).add(listener)
  }

  removeEventListener(type, listener) {
    this.listeners[type]?.delete(listener)
  }

  emit(type, event = {}) {
    for (const listener of this.listeners[type] ?? []) listener(event)
  }
}

class IDBRequest extends Target {}

const keysOf = ({ records }, range) =>
  [...records.keys()]
    .filter((key) => !range || range.includes(key))
    .sort((a, b) => (a < b ? -1 : 1))

class IDBObjectStore {
  constructor(ask, onData) {
    Object.assign(this, { ask, onData })
  }

  get(key) {
    return this.ask(({ records }) => clone(records.get(key)))
  }

  getAllKeys(range) {
    return this.ask((store) => keysOf(store, range))
  }

  getAll(range) {
    return this.ask((store) => keysOf(store, range).map((key) => clone(store.records.get(key))))
  }

  put(value, key, isNew?) {
    this.onData('A stored record', [key, value])
    const copy = clone(value)
    return this.ask((store) => {
      if (isNew && store.records.has(key)) throw new DOMException('It exists', 'ConstraintError')
      store.records.set((key ??= ++store.lastKey), copy)
      return key
    })
  }

  add(value, key) {
    return this.put(value, key, true)
  }

  delete(key) {
    return this.ask(({ records }) => void records.delete(key))
  }

  clear() {
    return this.ask(({ records }) => records.clear())
  }
}

class IDBTransaction extends Target {
  requests = []
  /** Its own copies of the stores, which replace the database's when it completes. */
  drafts = {}

  constructor(database, page, onData) {
    super()
    Object.assign(this, { database, page, onData })
  }

  objectStore(name) {
    const ask = (operation) => {
      if (this.isCommitted) throw new DOMException('It has finished', 'TransactionInactiveError')
      const request = new IDBRequest()
      this.requests.push(() => {
        const { records, lastKey } = this.database.stores[name]
        try {
          request.result = operation((this.drafts[name] ??= { records: new Map(records), lastKey }))
        } catch (error) {
          request.error = this.error = error
        }
        return request
      })
      return request
    }
    return new IDBObjectStore(ask, this.onData)
  }

  commit() {
    this.isCommitted = true
  }
}

class IDBDatabase extends Target {
  constructor(database, begin) {
    super()
    Object.assign(this, { database, begin })
  }

  createObjectStore(name) {
    this.database.stores[name] = { records: new Map(), lastKey: 0 }
  }

  transaction() {
    return this.begin(this.database)
  }

  close() {}
}

export const indexedDbClasses = {
  IDBRequest,
  IDBObjectStore,
  IDBTransaction,
  IDBDatabase,
  IDBIndex: class {},
  IDBCursor: class {},
  IDBKeyRange: {
    lowerBound: (bound, isOpen) => ({
      includes: (key) => key > bound || (!isOpen && key === bound),
    }),
  },
}

/** The `indexedDB` of one browser. */
export function createIndexedDb({ loop, dice, onData }) {
  const databases = {}
  const soon = (callback) => loop.after(dice.pick([0, 1, 1, 3, 15]), undefined, callback)

  function work(database) {
    const [transaction] = database.line
    const { page, isCommitted, requests } = transaction
    const answered = requests.splice(0).map((request) => request())
    const answer = () =>
      answered.forEach((request) => request.emit(request.error ? 'error' : 'success'))
    if (answered.length && !isCommitted && !page.isClosed) {
      // The page may follow these answers with more requests.
      loop.after(0, page, answer)
      return loop.after(0, undefined, () => work(database))
    }
    const { error } = transaction
    if (!error && (isCommitted || !page.isClosed))
      Object.assign(database.stores, transaction.drafts)
    transaction.commit()
    loop.after(0, page, () => (answer(), transaction.emit(error ? 'abort' : 'complete')))
    database.line.shift()
    if (database.line.length) soon(() => work(database))
  }

  function begin(database) {
    const transaction = new IDBTransaction(database, loop.page, onData)
    if (!loop.page.isClosed && database.line.push(transaction) === 1) soon(() => work(database))
    return transaction
  }

  return {
    open(name) {
      const request = new IDBRequest()
      loop.after(dice.pick([1, 5, 40]), loop.page, () => {
        const isNew = !databases[name]
        request.result = new IDBDatabase((databases[name] ??= { stores: {}, line: [] }), begin)
        if (isNew) request.emit('upgradeneeded', { oldVersion: 0, newVersion: 1 })
        request.emit('success')
      })
      return request
    },
  }
}
