/**
 * Hands out a result whose identity changes only when a field that somebody has read changes.
 * It is that result's proxy handler, so a subclass must not name a member like a trap (`set`, `has`).
 */
export class Tracker<T extends object> {
  /** The newest values. Reading them here does not count as a use. */
  values: T | undefined = undefined
  /** The values as components get them. */
  result: T | undefined = undefined
  private used: (keyof T)[] = []

  /** The proxy trap that notes a read. A proxy, unlike getters on a class, can be spread. */
  get(values: T, field: string): unknown {
    // `push` would reserve room for sixteen more.
    if (!this.isUsed(field as keyof T)) this.used = this.used.concat(field as keyof T)
    return values[field as keyof T]
  }

  /** Whether somebody has read a field. */
  protected isUsed(field: keyof T): boolean {
    return this.used.includes(field)
  }

  /** Takes the newest values, and returns the result to show. */
  present(next: T): T {
    const { values } = this
    if (values && this.used.every((field) => Object.is(values[field], next[field]))) {
      // Nobody has seen the fields that differ, so they change in place: there is no render, and
      // an event handler that reads one later still gets today's value.
      Object.assign(values, next)
    } else this.result = new Proxy((this.values = next), this)
    return this.result!
  }
}
