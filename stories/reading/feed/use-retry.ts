import { useState } from 'react'
import type { InfiniteResult } from 'react-freshet'

type List = Pick<InfiniteResult, 'fetching' | 'fetchingNext' | 'fetchNext'> & { refetch(): unknown }

// A list's error comes from its last load: a further page, or a refetch of those that it has.
export function useRetry({ fetching, fetchingNext, fetchNext, refetch }: List): () => unknown {
  const [wasPage, setWasPage] = useState(false)
  if (fetching && wasPage !== fetchingNext) setWasPage(fetchingNext)
  return wasPage ? fetchNext : refetch
}
