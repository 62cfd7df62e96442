import { React, useSyncExternalStore } from './react'

/**
 * An object URL for a blob, revoked when the blob changes or the component goes. It is `undefined`
 * with no blob, on a server, and in the first render with a new blob.
 *
 * @example
 * const { data } = useFetch({ url: '/avatar', as: 'blob' })
 * const src = useObjectUrl(data)
 */
export function useObjectUrl(blob: Blob | null | undefined): string | undefined {
  const store = React.useMemo(() => objectUrlStore(blob), [blob])
  return useSyncExternalStore(store.subscribe, store.read, store.read)
}

/** The URL is made on subscription, since one made in a discarded render would never be revoked. */
function objectUrlStore(blob: Blob | null | undefined): {
  subscribe(listener: () => void): () => void
  read(): string | undefined
} {
  let url: string | undefined
  return {
    read: () => url,
    subscribe(listener) {
      url = blob ? URL.createObjectURL(blob) : undefined
      listener()
      return () => {
        if (url) URL.revokeObjectURL(url)
        url = undefined
      }
    },
  }
}
