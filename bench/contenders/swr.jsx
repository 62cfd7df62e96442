import useSWR, { SWRConfig } from 'swr'
import { initCache } from 'swr/_internal'

export function create({ byUrl, source, urlOf }) {
  // Made here, not by the provider, so that it can be filled before anything mounts.
  const [cache, mutate, , dispose] = initCache(new Map())
  const config = { cache, mutate, revalidateIfStale: false }

  return {
    Provider: ({ children }) => <SWRConfig value={config}>{children}</SWRConfig>,
    useItem: (id) =>
      useSWR(urlOf(id), (url) =>
        byUrl ? fetch(url).then((response) => response.json()) : source(id),
      ).data,
    write: (id, value) => mutate(urlOf(id), value, { revalidate: false }),
    reload: (id) => mutate(urlOf(id)),
    invalidateGroup: (group) => {
      const prefix = `/items/${group}/`
      return mutate((key) => key.startsWith(prefix), undefined)
    },
    dispose,
  }
}
