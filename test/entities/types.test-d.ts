import { createClient, type Update } from 'react-freshet'
import { getEntity, syncEntities, updateEntity } from 'react-freshet/entities'
import { expectTypeOf } from 'vitest'

interface Post {
  id: number
  likes: number
}
declare const update: Update

const { stop } = syncEntities(createClient(), { identify: ({ id }) => (id ? `${id}` : undefined) })
expectTypeOf(stop).toEqualTypeOf<() => void>()
// @ts-expect-error An id is a string.
syncEntities(createClient(), { identify: () => 1 })

updateEntity(update, 'post:1', { anything: true })
updateEntity<Post>(update, 'post:1', { likes: 1 })
updateEntity<Post>(update, 'post:1', (post) => ({ likes: post.likes + 1 }))
updateEntity(update, 'post:1', (post: Post) => ({ likes: post.likes + 1 }))
// @ts-expect-error A field keeps its type.
updateEntity<Post>(update, 'post:1', { likes: 'many' })
// @ts-expect-error A post has no such field.
updateEntity<Post>(update, 'post:1', { title: 'Rain' })

// A list's row may lack fields that the detail has.
expectTypeOf(getEntity<Post>(createClient(), 'post:1')).toEqualTypeOf<Partial<Post> | undefined>()
