import type { Mutation } from 'react-freshet'
import { updateEntity } from 'react-freshet/entities'
import { api, productId, productPage, totalOf, type Draft, type Page, type Product } from './api'

/** A page with other rows, and the total that follows from them. */
function withRows(page: Page, body: Product[]): Page {
  const total = totalOf(page) + body.length - page.body.length
  return { ...page, body, headers: { 'x-total-count': `${total}` } }
}

let lastDraftId = 0

export const addProduct: Mutation<Draft, Product> = {
  request: (body) => api.post('/products', { body }),
  optimistic(draft, update) {
    const row = { ...draft, id: --lastDraftId }
    update(productPage(1, ''), (page) => withRows(page, [row, ...page.body]))
  },
}

export const editProduct: Mutation<Product, Product> = {
  request: ({ id, ...body }) => api.patch('/products/{id}', { path: { id }, body }),
  optimistic: ({ id, ...changes }, update) => updateEntity(update, productId(id), changes),
}

export const deleteProduct: Mutation<number> = {
  request: (id) => api.delete('/products/{id}', { path: { id } }),
  optimistic: (id, update) =>
    update.all<Page>({ tag: 'pages' }, (page) =>
      withRows(
        page,
        page.body.filter((row) => row.id !== id),
      ),
    ),
}
