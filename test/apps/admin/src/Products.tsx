import { useState } from 'react'
import { useFetch, useMutation } from 'react-freshet'
import { Link } from 'react-router'
import { api, PAGE_SIZE, productPage, totalOf } from './api'
import { ProductForm } from './ProductForm'
import { addProduct, deleteProduct, editProduct } from './writes'

export function Products() {
  const [{ page, search }, setView] = useState({ page: 1, search: '' })
  const { data, error } = useFetch(productPage(page, search), {
    debounce: search ? 300 : 0,
    keepPrevious: true,
  })
  const add = useMutation(addProduct)
  const edit = useMutation({ ...editProduct, queue: 'stock' })
  const remove = useMutation(deleteProduct)
  const total = data ? totalOf(data) : 0
  const failure = error ?? edit.error ?? remove.error

  return (
    <>
      <h1>Stock room</h1>
      <section>
        <h2>New product</h2>
        <ProductForm
          initial={{ name: '', stock: 0 }}
          action="Add"
          error={add.error}
          problems={
            api.isError(add.error, 'post', '/products', 422) ? add.error.body.fields : undefined
          }
          onSubmit={(draft, form) => add.mutate(draft, { onSuccess: () => form.reset() })}
        />
      </section>
      <section>
        <label>
          Search
          <input
            type="search"
            value={search}
            onChange={({ target }) => setView({ page: 1, search: target.value })}
          />
        </label>
        {failure && <p role="alert">{failure.message}</p>}
        <table>
          <thead>
            <tr>
              <th>Product</th>
              <th>In stock</th>
              <td />
            </tr>
          </thead>
          <tbody>
            {data?.body.map((row) => (
              <tr key={row.id}>
                <td>
                  {row.id < 0 ? row.name : <Link to={`/products/${row.id}`}>{row.name}</Link>}
                </td>
                <td>{row.stock}</td>
                <td>
                  <button
                    disabled={row.id < 0}
                    onClick={() => edit.mutate({ ...row, stock: row.stock - 1 })}
                  >
                    Take one
                  </button>{' '}
                  <button disabled={row.id < 0} onClick={() => remove.mutate(row.id)}>
                    Delete
                  </button>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
        <div className="row">
          <button disabled={page === 1} onClick={() => setView({ page: page - 1, search })}>
            Previous
          </button>
          <button
            disabled={page * PAGE_SIZE >= total}
            onClick={() => setView({ page: page + 1, search })}
          >
            Next
          </button>
          <span>{data ? `${total} products` : 'Loading…'}</span>
        </div>
      </section>
    </>
  )
}
