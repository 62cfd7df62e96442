// A stand-in for a client such as orval's. Its options have the wide types of TanStack's hooks, in
// which `queryFn` and `mutationFn` are optional, and it sends by plain `fetch`.
import type { DataTag, QueryKey, UseMutationOptions, UseQueryOptions } from '@tanstack/react-query'

export interface Post {
  id: number
  title: string
}

type Answer<Status, Data> = { status: Status; data: Data }
type Read = Answer<200, Post>
type Added = Answer<201, Post> | Answer<422, { message: string }>

async function send<T>(url: string, init: RequestInit): Promise<T> {
  const response = await fetch(url, init)
  return { status: response.status, data: await response.json() } as T
}

export function readOptions(
  origin: string,
  id: number,
): UseQueryOptions<Read, unknown> & { queryKey: DataTag<QueryKey, Read, unknown> } {
  const url = `${origin}/posts/${id}`
  return {
    queryKey: [url] as QueryKey as DataTag<QueryKey, Read, unknown>,
    queryFn: ({ signal }) => send(url, { signal }),
    enabled: id > 0,
  }
}

export function addOptions(
  origin: string,
): UseMutationOptions<Added, { message: string }, { data: Omit<Post, 'id'> }> {
  return {
    mutationKey: ['addPost'],
    mutationFn: ({ data }) =>
      send(`${origin}/posts`, { method: 'POST', body: JSON.stringify(data) }),
  }
}
