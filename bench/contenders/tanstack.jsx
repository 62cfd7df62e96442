import {
  notifyManager,
  QueryClient,
  QueryClientProvider,
  useQueries,
  useQuery,
} from '@tanstack/react-query'

// Its default, setTimeout, would count idle time against it.
notifyManager.setScheduler(queueMicrotask)

export function create({ byUrl, source, urlOf, groupOf }) {
  const client = new QueryClient({ defaultOptions: { queries: { staleTime: Infinity } } })
  const keyOf = (id) => ['items', groupOf(id), id]
  const item = (id) => ({
    queryKey: keyOf(id),
    queryFn: byUrl
      ? ({ signal }) => fetch(urlOf(id), { signal }).then((response) => response.json())
      : () => source(id),
  })

  return {
    Provider: ({ children }) => (
      <QueryClientProvider client={client}>{children}</QueryClientProvider>
    ),
    useItem: (id) => useQuery(item(id)).data,
    useItems: (ids) => useQueries({ queries: ids.map(item) }).map((result) => result.data),
    write: (id, value) => client.setQueryData(keyOf(id), value),
    reload: (id) => client.invalidateQueries({ queryKey: keyOf(id), exact: true }),
    invalidateGroup: (group) => client.invalidateQueries({ queryKey: ['items', group] }),
    dispose: () => client.clear(),
  }
}
