import { initTRPC } from '@trpc/server'
import type { TRPCOptionsProxy } from '@trpc/tanstack-react-query'
import { z } from 'zod'

const { router, procedure } = initTRPC.create()

export const appRouter = router({
  post: {
    byId: procedure.input(z.object({ id: z.number() })).query(({ input }) => input),
    list: procedure
      .input(z.object({ cursor: z.number().nullish() }))
      .query(({ input }) => ({ next: input.cursor ? null : 1 })),
    add: procedure.input(z.object({ title: z.string() })).mutation(({ input }) => input),
  },
})

export declare const trpc: TRPCOptionsProxy<typeof appRouter>
