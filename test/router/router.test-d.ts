import { createClient, query, type Client, type Mutation } from 'react-freshet'
import { routeAction, routeLoader, type Submission } from 'react-freshet/router'
import {
  createContext,
  type LoaderFunctionArgs,
  type RouteObject,
  type RouterContextProvider,
} from 'react-router'
import { expectTypeOf } from 'vitest'

interface User {
  name: string
}

const client = createClient()
const user = query<User>('/me')

const one = routeLoader(client, ({ params }) => query<User>(`/users/${params.id}`))
expectTypeOf(one).returns.resolves.toEqualTypeOf<User>()

const maybe = routeLoader(client, ({ params }) => (params.id ? user : null))
expectTypeOf(maybe).returns.resolves.toEqualTypeOf<User | null>()

const many = routeLoader(client, () => ({ user, count: { key: ['count'], fn: () => 1 + 1 } }))
expectTypeOf(many).returns.resolves.toEqualTypeOf<{
  user: User | undefined
  count: number | undefined
}>()

const clientContext = createContext<Client>()
const clientOf = ({ context }: LoaderFunctionArgs<Readonly<RouterContextProvider>>): Client =>
  context.get(clientContext)
expectTypeOf(routeLoader(clientOf, () => user)).returns.resolves.toEqualTypeOf<User>()

const inferred = routeAction(
  client,
  { request: ({ values, params }) => query<User>({ url: `/users/${params.id}`, body: values }) },
  { redirect: (saved) => `/users/${saved.name}` },
)
const typed = routeAction(client, { fn: ({ values }: Submission<User>) => values.name })

declare const rename: Mutation<User, User>
const adapted = routeAction(client, rename, {
  variables: ({ values }) => ({ name: String(values.name) }),
})
// @ts-expect-error Its variables are not a submission.
routeAction(client, rename)

export const routes: RouteObject[] = [
  { loader: one, action: inferred },
  { loader: many, action: typed },
  { action: adapted },
]
