import { createClient, FetchProvider, useDashboard, useFetch } from 'react-freshet'

export function create({ byUrl, source, urlOf, groupOf, maxEntries = Infinity }) {
  const client = createClient({ staleTime: Infinity, maxEntries })
  // Called on every render, so each render makes a new query, as an inline one does.
  const item = (id) =>
    byUrl ? urlOf(id) : { key: ['items', groupOf(id), id], fn: () => source(id) }

  return {
    client,
    item,
    Provider: ({ children }) => <FetchProvider client={client}>{children}</FetchProvider>,
    useItem: (id) => useFetch(item(id)).data,
    useItems: (ids) => useDashboard(ids.map(item)).sections.map((section) => section.data),
    write: (id, value) => client.set(item(id), value),
    reload: (id) => client.invalidate(byUrl ? { url: urlOf(id) } : item(id)),
    invalidateGroup: (group) => client.invalidate(byUrl ? `/items/${group}` : ['items', group]),
  }
}
