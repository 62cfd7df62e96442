import { useClient, useFetch, useMutation } from 'react-freshet'
import { getEntity } from 'react-freshet/entities'
import { Link, useNavigate, useParams } from 'react-router'
import { api, productId, type Product } from './api'
import { Manual } from './Manual'
import { ProductForm } from './ProductForm'
import { deleteProduct, editProduct } from './writes'

export function ProductDetail() {
  const id = Number(useParams().id)
  const navigate = useNavigate()
  const client = useClient()
  const { data, error } = useFetch(api.get('/products/{id}', { path: { id } }))
  const product = data ?? getEntity<Product>(client, productId(id))
  const save = useMutation(editProduct)
  const remove = useMutation(deleteProduct)
  const thenLeave = { onSuccess: () => navigate('/') }

  if (error && !data) return <p role="alert">{error.message}</p>
  if (!product) return <p>Loading…</p>
  return (
    <>
      <Link to="/">All products</Link>
      <h1>{product.name}</h1>
      <section>
        <ProductForm
          initial={product}
          action={save.status === 'pending' ? 'Saving…' : 'Save'}
          error={save.error}
          problems={
            api.isError(save.error, 'patch', '/products/{id}', 422)
              ? save.error.body.fields
              : undefined
          }
          onSubmit={(draft) => save.mutate({ ...draft, id }, thenLeave)}
        />
      </section>
      <Orders id={id} />
      <Manual id={id} />
      <button onClick={() => remove.mutate(id, thenLeave)}>Delete</button>
      {remove.error && <p role="alert">{remove.error.message}</p>}
    </>
  )
}

function Orders({ id }: { id: number }) {
  const orders = api.get('/products/{id}/orders', { path: { id } })
  const { data, error, fetching, refetch } = useFetch(orders, { enabled: false })
  return (
    <section>
      <h2>Orders</h2>
      <button disabled={fetching} onClick={() => refetch()}>
        Load orders
      </button>
      {error && <p role="alert">{error.message}</p>}
      {data && (
        <ul>
          {data.map((order) => (
            <li key={order.id}>
              Order {order.id}: {order.quantity} pieces
            </li>
          ))}
        </ul>
      )}
    </section>
  )
}
