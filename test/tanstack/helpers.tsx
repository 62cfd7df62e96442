import { act } from '@testing-library/react'
import { Suspense } from 'react'
import { createClient } from 'react-freshet'
import { asRendered, mount } from '../support/mount'

/** Mounts a hook under a client of its own and a Suspense boundary. */
export async function mountAlone(useHook, clientOptions) {
  const client = createClient({ retryDelay: 0, staleTime: Infinity, ...clientOptions })
  const hook = await act(async () => mount(client, useHook, { read: () => {}, wrapper: Suspense }))
  return { client, ...asRendered(hook) }
}

/** The titles on a list's pages, such as `ab cd`. */
export function titlesOf(pages) {
  return pages.map(({ posts }) => posts.map(({ title }) => title).join('')).join(' ')
}
