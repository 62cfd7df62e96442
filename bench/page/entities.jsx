// Workloads for this library alone: the other contenders keep no entities in step.
import { mutate } from 'react-freshet'
import { syncEntities, updateEntity } from 'react-freshet/entities'
import { authorOf, bytesOf, linesOf, Post, postOf, Posts, postsOf } from './posts.jsx'
import { nextTask, range, textOf, valueOf } from './stage.jsx'
import { ROWS, showList, timeWrites } from './writes.jsx'

const SHOWN = 100
const HOLDERS = 10
const UPDATES = 1000

/**
 * Milliseconds for 1,000 updates of an entity that 10 mounted queries hold, in a cache of `size`
 * entries. Each update is a `set` of one holder, and must reach the other nine and nothing else.
 */
export async function entityUpdate(open, size) {
  const stage = open({ source: () => new Promise(() => {}) })
  const { client, write } = stage.library
  syncEntities(client, { identify: ({ id }) => (id === undefined ? undefined : `item:${id}`) })

  const entityOf = (id) => (id < HOLDERS ? 0 : id)
  for (const id of range(size)) write(id, valueOf(entityOf(id)))
  await nextTask()
  const shown = range(HOLDERS * 2)
  const textAt = (version) =>
    shown.map((id) => textOf([entityOf(id)], id < HOLDERS ? version : 0)).join('')
  await stage.time(() => stage.renderItems(shown), textAt(0))

  gc()
  return stage.time(
    () => range(UPDATES).forEach((index) => write(0, valueOf(0, index + 1))),
    textAt(UPDATES),
  )
}

function openSynced(open, options) {
  const stage = open(options)
  syncEntities(stage.library.client, { identify: ({ type, id }) => type && `${type}:${id}` })
  return stage
}

/** `JSON.stringify` gives a string in pieces, and the first parse would pay for joining them. */
const flatTextOf = (value) => new TextDecoder().decode(bytesOf(value))

const like = (id, update) =>
  updateEntity(update, `post:${id}`, ({ likes }) => ({ likes: likes + 1 }))

/**
 * The milliseconds of each step in the life of a list of `size` posts, and of its `JSON.parse`.
 * Its `fn` parses the text, and each change comes as the result of another query.
 */
export async function largeList(open, size) {
  const posts = postsOf(size)
  let text = flatTextOf(posts)
  const stage = openSynced(open, { source: async () => JSON.parse(text) })
  const { client, item, reload, useItem } = stage.library
  const List = () => <Posts posts={useItem(0)?.slice(0, SHOWN)} />
  const step = (action) => {
    const expected = linesOf(posts.slice(0, SHOWN))
    gc()
    return stage.time(action, expected)
  }

  gc()
  const start = performance.now()
  JSON.parse(text)
  const times = { parse: performance.now() - start }
  times.arrive = await step(() => stage.render(<List />))

  posts[50].title = 'A new title'
  times.row = await step(() => client.fetch({ key: ['post'], fn: () => ({ ...posts[50] }) }))

  const author = { ...authorOf(7), name: 'A new name' }
  for (const post of posts) if (post.author.id === author.id) post.author = author
  times.author = await step(() => client.fetch({ key: ['author'], fn: () => author }))

  posts[60].title = 'Another title'
  text = flatTextOf(posts)
  times.reload = await step(() => reload(0))

  posts[70].likes++
  const write = { fn: () => null, optimistic: like, invalidates: [] }
  times.edit = await step(() => mutate(client, write, 70))

  if (linesOf(client.get(item(0))) !== linesOf(posts)) throw new Error('A row is out of step')
  return times
}

async function likeRows(open, size, likesInResult) {
  const stage = openSynced(open, {})
  await showList(stage)
  const withLikes = (likes) =>
    postsOf(ROWS).map((post) => (post.id < size ? { ...post, likes } : post))
  const settled = withLikes(likesInResult)
  return timeWrites(stage, { optimistic: like }, settled.slice(0, size), withLikes(1), settled)
}

export const entityEdits = (open, size) => likeRows(open, size, 1)
export const revisedEdits = (open, size) => likeRows(open, size, 2)

/** Milliseconds for the detail of each of a list's `size` posts to load, each with news for its row. */
export async function detailReplies(open, size) {
  const details = range(size).map((id) => ({ ...postOf(id), likes: 1, body: `The text of ${id}` }))
  const stage = openSynced(open, { source: async (id) => details[id] })
  const { useItem, write } = stage.library
  function Detail({ id }) {
    const post = useItem(id)
    return post && <Post post={post} />
  }
  const List = () => <Posts posts={useItem(size)} />
  const page = (ids) => [<List key="list" />, ...ids.map((id) => <Detail key={id} id={id} />)]

  write(size, postsOf(size))
  await stage.time(() => stage.render(page([])), linesOf(postsOf(size)))
  const expected = linesOf([...details, ...details])
  gc()
  return stage.time(() => stage.render(page(range(size))), expected)
}
