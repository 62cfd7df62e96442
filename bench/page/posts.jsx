// The data of the workloads on large lists: posts as an API would send them.
import { memo } from 'react'
import { range } from './stage.jsx'

const AUTHORS = 20

export const authorOf = (id) => ({ type: 'user', id, name: `Author ${id}` })

export const postOf = (id) => ({
  type: 'post',
  id,
  title: `Post number ${id}`,
  likes: 0,
  isRead: id % 3 === 0,
  author: authorOf(id % AUTHORS),
})

export const postsOf = (size) => range(size).map(postOf)

const lineOf = ({ title, likes, author }) => `${title} by ${author.name}: ${likes};`

/** The text that `Posts` shows for these. */
export const linesOf = (posts) => posts.map(lineOf).join('')

export const Post = memo(function Post({ post }) {
  return <i>{lineOf(post)}</i>
})

export function Posts({ posts }) {
  return posts?.map((post) => <Post key={post.id} post={post} />)
}

export const bytesOf = (value) => new TextEncoder().encode(JSON.stringify(value))

/** A real `Response` with a body of JSON. */
export const responseOf = (value) =>
  new Response(bytesOf(value), { headers: { 'content-type': 'application/json' } })
