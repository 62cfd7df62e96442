import { initTRPC, TRPCError } from '@trpc/server'
import { z } from 'zod'

/** A tRPC router over five posts of its own. `calls` lists the inputs of `post.list`. */
export function createRouter(calls: unknown[] = []) {
  const { router, procedure } = initTRPC.create()
  const posts = ['a', 'b', 'c', 'd', 'e'].map((title, id) => ({ id, title }))
  return router({
    version: procedure.query(() => 1),
    post: {
      count: procedure.query(() => posts.length),
      byId: procedure.input(z.object({ id: z.number() })).query(({ input }) => {
        const post = posts[input.id]
        if (!post) throw new TRPCError({ code: 'NOT_FOUND', message: 'No such post' })
        return post
      }),
      list: procedure
        .input(z.object({ cursor: z.number().nullish(), direction: z.string().optional() }))
        .query(({ input }) => {
          calls.push(input)
          const from = input.cursor ?? 0
          return {
            posts: posts.slice(from, from + 2),
            next: from + 2 < posts.length ? from + 2 : null,
            previous: from ? from - 2 : null,
          }
        }),
      add: procedure.input(z.object({ title: z.string().min(1) })).mutation(({ input }) => {
        const post = { id: posts.length, ...input }
        posts.push(post)
        return post
      }),
    },
  })
}
