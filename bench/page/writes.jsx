// Overlapping writes to one list, for this library alone.
import { mutate } from 'react-freshet'
import { linesOf, postOf, Posts, postsOf } from './posts.jsx'
import { nextTask, range } from './stage.jsx'

export const ROWS = 500

/** Gives a stage a list of 500 posts, as item 0, and shows what `pick` takes of it. */
export async function showList(stage, pick = (posts) => posts) {
  const List = () => <Posts posts={pick(stage.library.useItem(0))} />
  stage.library.write(0, postsOf(ROWS))
  await stage.time(() => stage.render(<List />), linesOf(pick(postsOf(ROWS))))
}

/**
 * The milliseconds for a write of each of `results` to begin, and then to succeed in that order,
 * each in a task of its own. The page must show `guessed` in between, and `settled` at the end.
 */
export async function timeWrites(stage, definition, results, guessed, settled) {
  const replies = results.map(() => Promise.withResolvers())
  const write = { ...definition, fn: (index) => replies[index].promise, invalidates: [] }
  const expected = [guessed, settled].map(linesOf)
  gc()
  const toBegin = await stage.time(
    () => results.forEach((_, index) => mutate(stage.library.client, write, index)),
    expected[0],
  )
  const start = performance.now()
  for (const [index, result] of results.entries()) {
    replies[index].resolve(result)
    await nextTask()
  }
  const toSettle = performance.now() - start
  await stage.until(expected[1])
  return toBegin + toSettle
}

async function addRows(open, size, { isConfirmed, isAsGuessed, shown }) {
  const stage = open({})
  const pick = (posts) => posts.slice(-shown)
  await showList(stage, pick)
  const list = stage.library.item(0)
  const guesses = range(size).map((index) => postOf(-1 - index))
  const saved = range(size).map((index) => postOf(isAsGuessed ? -1 - index : ROWS + index))
  const definition = {
    optimistic: (index, update) => update(list, (posts) => [...posts, guesses[index]]),
    confirm: isConfirmed
      ? (post, _, update) => update(list, (posts) => [...posts, post])
      : undefined,
  }
  const withRows = (added) => pick([...postsOf(ROWS), ...added])
  const settled = withRows(isConfirmed ? saved : guesses)
  return timeWrites(stage, definition, saved, withRows(guesses), settled)
}

export const plainWrites = (open, size, { shown = 20 }) => addRows(open, size, { shown })
export const confirmedWrites = (open, size, { shown = 20 }) =>
  addRows(open, size, { isConfirmed: true, shown })
export const guessedWrites = (open, size, { shown = 20 }) =>
  addRows(open, size, { isConfirmed: true, isAsGuessed: true, shown })
