/** A user's id as it is stored and compared, or `null` for a guest. Throws for anything else. */
export function toUser(id: unknown): string | null {
  if (id === null || (id && typeof id === 'string')) return id
  if (Number.isFinite(id)) return `${id}`
  throw new TypeError(
    `A user must be a string, a number or null (got ${id === '' ? "''" : typeof id})`,
  )
}
