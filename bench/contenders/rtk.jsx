import { autoBatchEnhancer, configureStore } from '@reduxjs/toolkit'
import { createApi } from '@reduxjs/toolkit/query/react'
import { Provider } from 'react-redux'

export function create({ byUrl, source, urlOf }) {
  const api = createApi({
    baseQuery: async (id, { signal }) => ({
      data: await (byUrl ? (await fetch(urlOf(id), { signal })).json() : source(id)),
    }),
    endpoints: (build) => ({ item: build.query({ query: (id) => id }) }),
  })
  const store = configureStore({
    reducer: { [api.reducerPath]: api.reducer },
    middleware: (defaults) => defaults().concat(api.middleware),
    // Its default, requestAnimationFrame, would count idle time against it.
    enhancers: (defaults) =>
      defaults({ autoBatch: false }).concat(autoBatchEnhancer({ type: 'tick' })),
  })
  const { dispatch } = store

  return {
    Provider: ({ children }) => <Provider store={store}>{children}</Provider>,
    useItem: (id) => api.useItemQuery(id).data,
    write: (id, value) =>
      dispatch(api.util.upsertQueryEntries([{ endpointName: 'item', arg: id, value }])),
    reload: (id) =>
      dispatch(api.endpoints.item.initiate(id, { subscribe: false, forceRefetch: true })),
    dispose: () => dispatch(api.util.resetApiState()),
  }
}
