/**
 * The model: what each entry has been promised, worked out from the commands and the public events
 * alone. Every value has a `stamp`, from one counter, that says when it was asked for or set.
 */
export function createLedger(names, isMounted) {
  let clock = 0
  const blank = () => ({
    /** No value with a lower stamp may be seen again. */
    floor: 0,
    /** When the entry was invalidated, until a later request has landed. */
    owedAt: 0,
    /** When the last reply to land was asked for, or the entry was forgotten. */
    paidAt: 0,
    /** A mounted reader is due a load. */
    mustLoad: false,
    hasData: false,
    failures: 0,
    /** The time of the last thing that may put off a poll. */
    busyAt: 0,
    /** The queries whose results its last run has received through `load()`. */
    uses: new Set(),
    /** Those, and the ones that it asked for and gave up on. */
    asked: new Set(),
  })
  const of = Object.fromEntries(names.map((name) => [name, blank()]))

  /** Those that used a query must reload when it changes; those that only asked for it may. */
  function spread(name) {
    for (const user of names) {
      if (of[user].uses.has(name)) ledger.invalidated(user)
      else if (of[user].asked.has(name)) mayReload(user)
    }
  }
  function mayReload(name) {
    ledger.superseded.add(name)
    names.filter((user) => of[user].asked.has(name)).forEach(mayReload)
  }

  const ledger = {
    of,
    /** The entries whose request this step may abort although somebody waits for it. */
    superseded: new Set(),
    tick: () => ++clock,

    invalidated(name) {
      of[name].owedAt = ++clock
      of[name].mustLoad = isMounted(name)
      ledger.superseded.add(name)
      spread(name)
    },
    changed(name, stamp) {
      Object.assign(of[name], { floor: stamp, hasData: true, failures: 0 })
      of[name].mustLoad &&= of[name].owedAt > 0
      spread(name)
    },
    landed(name, stamp) {
      // A load that follows another lands even if it is outdated, and one more is owed.
      if (stamp > of[name].owedAt) of[name].owedAt = 0
      of[name].paidAt = stamp
      ledger.changed(name, stamp)
    },
    forgotten(name) {
      of[name] = { ...blank(), floor: ++clock, paidAt: clock, busyAt: Date.now() }
    },
    removed(name) {
      spread(name)
      ledger.forgotten(name)
      ledger.superseded.add(name)
      of[name].mustLoad = isMounted(name)
    },
  }
  return ledger
}
