import { act, renderHook, waitFor } from '@testing-library/react'
import { parse } from 'graphql'
import { createGraphQLError, createSchema, createYoga } from 'graphql-yoga'
import { useFetch, useMutation } from 'react-freshet'
import { syncEntities } from 'react-freshet/entities'
import { expect, test } from 'vitest'
import { provide, recipe, serveApp } from './support'

const UserDocument = parse('query ($id: ID!) { user(id: $id) { __typename id name } }')
const RenameDocument = parse(
  'mutation ($name: String!) { rename(name: $name) { __typename id name } }',
)

function serveGraphQL() {
  const user = { id: '1', name: 'Ada' }
  const schema = createSchema({
    typeDefs: `
      type User { id: ID!, name: String! }
      type Query { user(id: ID!): User }
      type Mutation { rename(name: String!): User }
    `,
    resolvers: {
      Query: { user: (_, { id }) => (id === user.id ? user : createGraphQLError('No such user')) },
      Mutation: { rename: (_, { name }) => Object.assign(user, { name }) },
    },
  })
  return serveApp(createYoga({ schema, graphqlEndpoint: '/api/graphql', logging: false }))
}

test.each([
  ['by invalidation', false, 3],
  ['as an entity', true, 2],
])('a mutation reaches a query %s', async (_, hasEntities, requestCount) => {
  const asked = await serveGraphQL()
  const { gqlQuery, gqlMutation } = await recipe('graphql')
  const { client, wrapper } = provide()
  const rename = gqlMutation(client, RenameDocument)
  if (hasEntities) {
    syncEntities(client, { identify: ({ __typename, id }) => id && `${__typename}:${id}` })
    delete rename.invalidates
  }
  const { result } = renderHook(
    () => ({
      name: useFetch(gqlQuery(UserDocument, { id: '1' })).data?.user.name,
      rename: useMutation(rename).mutateAsync,
    }),
    { wrapper },
  )
  await waitFor(() => expect(result.current.name).toBe('Ada'))
  await act(() => result.current.rename({ name: 'Grace' }))
  await waitFor(() => expect(result.current.name).toBe('Grace'))
  expect(asked).toHaveLength(requestCount)
})

test('errors inside a 200 fail the query, and are not retried', async () => {
  const asked = await serveGraphQL()
  const { gqlQuery } = await recipe('graphql')
  const error = await provide()
    .client.fetch(gqlQuery(UserDocument, { id: '2' }))
    .catch((thrown) => thrown)
  expect(error).toMatchObject({ message: 'No such user', errors: [{ path: ['user'] }] })
  expect(asked).toHaveLength(1)
})
