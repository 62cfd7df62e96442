export const me = '/me'
export const news = '/news'

/** A Date in the key, and one in the data. */
export const report = {
  key: ['report', new Date('2026-01-01')],
  fn: async ({ load }) => ({ since: new Date((await load(me)).joined) }),
}
