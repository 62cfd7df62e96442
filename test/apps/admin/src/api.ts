import { createClient, type DataOf } from 'react-freshet'
import { syncEntities } from 'react-freshet/entities'
import { openapi } from 'react-freshet/openapi'
import type { components, paths } from './schema'

export type Product = components['schemas']['Product']
export type Draft = components['schemas']['Draft']
export type Page = DataOf<ReturnType<typeof productPage>>

export const PAGE_SIZE = 5
export const api = openapi<paths>()
export const client = createClient({ baseUrl: '/api' })

export const productId = (id: unknown) => `product:${id}`
syncEntities(client, { identify: (item) => ('stock' in item ? productId(item.id) : undefined) })

export const productPage = (page: number, search: string) =>
  api.get('/products', {
    query: { q: search, _page: page, _limit: PAGE_SIZE, _sort: 'id', _order: 'desc' },
    withHeaders: ['x-total-count'],
    tags: ['pages'],
  })

export const totalOf = (page: Page) => Number(page.headers['x-total-count'])
