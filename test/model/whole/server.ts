export const USERS = ['ann', 'bob']
export const FIRST_IDS = [5, 4, 3, 2, 1]
export const PAGE_SIZE = 2
/** The cursor of the feed's first page, and that of the page before it, which is always empty. */
export const TOP = 1000
export const PINNED = 0

/** All of a user's data bears this, so it can be recognised wherever it turns up. */
export const markOf = (user) => `${user}'s`

export const newRow = (user, id) => ({
  id,
  text: markOf(user),
  label: 0,
  likes: 0,
  votes: 0,
  body: 'long',
})

/** A row as the feed has it. */
export const brief = ({ id, text, label, likes, votes }) => ({ id, text, label, likes, votes })

export const newestFirst = (rows) => rows.toSorted((a, b) => b.id - a.id)

/**
 * The same rows in the shapes that say less of themselves: with `_id`, with no id, as a tuple, as a
 * window and as a total. Each of `plain` bears the first row's label, so one change edits them all.
 */
export function shapesOf(rows) {
  const { label, likes, votes } = rows.find(({ id }) => id === FIRST_IDS[0])
  return {
    docs: rows.map(({ id, ...fields }) => ({ _id: id, ...fields })),
    plain: rows.map(({ id, likes }) => ({ name: `row ${id}`, likes, mark: label })),
    pair: [likes, votes],
    newest: rows.slice(0, 3).map(({ id }) => ({ id })),
    total: rows.length,
  }
}

/**
 * An API with a table of rows for each user. Both tables have the same URLs and the same ids.
 * `onChange` hears of each change as `{ user, id, field, value, write }`, where the field `row`
 * means that the row was added or removed.
 */
export function createServer(onChange) {
  const tables = Object.fromEntries(
    USERS.map((user) => [user, FIRST_IDS.map((id) => newRow(user, id))]),
  )
  const find = (user, id) => tables[user].find((row) => row.id === id)
  const resultsByKey = new Map()
  /** Tokens with a lower number have expired. */
  let oldestToken = 0
  let lastToken = 0
  let mostVotes = 0

  function change(user, id, field, value, write?) {
    const others = tables[user].filter((row) => row.id !== id)
    const row = field === 'row' ? value : { ...find(user, id), [field]: value }
    tables[user] = row ? newestFirst([row, ...others]) : others
    onChange({ user, id, field, value, write })
    return row ?? null
  }

  const WRITES = {
    add: (user, { id }) => ['row', newRow(user, id)],
    remove: () => ['row', null],
    // The later write wins even if it arrives first, as with a version check.
    label: (user, { id, label }) => ['label', Math.max(find(user, id).label, label)],
    like: (user, { id }) => ['likes', find(user, id).likes + 1],
  }

  return {
    tables,
    find,
    /** Gives the newest row and row 5 more votes than any row has had. Returns how many. */
    vote(user) {
      const votes = ++mostVotes
      for (const id of new Set([tables[user][0].id, FIRST_IDS[0]])) change(user, id, 'votes', votes)
      return votes
    },
    issueToken: (user) => `${user}.${++lastToken}`,
    expireTokens: () => void (oldestToken = lastToken + 1),
    accepts: (token) => Number(token?.split('.')[1]) >= oldestToken,

    read(user, path) {
      const [, name, number] = path.split('/')
      if (name === 'me') return { name: markOf(user) }
      if (name === 'shapes') return shapesOf(tables[user])
      if (name === 'rows') return number ? find(user, +number) : tables[user]
      const older = tables[user].filter(({ id }) => id < +number)
      // Adds may arrive out of order, and none may fall behind a cursor that was given out.
      const added = older.filter(({ id }) => !FIRST_IDS.includes(id))
      return older.slice(0, Math.max(PAGE_SIZE, added.length + 1)).map(brief)
    },

    /** Applies a write, unless it has seen its idempotency key. Returns the row. */
    write(user, write, key?) {
      if (resultsByKey.has(key)) return resultsByKey.get(key)
      write.timesApplied = (write.timesApplied ?? 0) + 1
      const row = change(user, write.id, ...WRITES[write.kind](user, write), write)
      if (key) resultsByKey.set(key, row)
      return row
    },
  }
}
