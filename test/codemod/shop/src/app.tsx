import {
  QueryClient,
  QueryClientProvider,
  useQuery,
  useQueryClient,
  useSuspenseQuery,
  type UseQueryResult,
} from '@tanstack/react-query'
import { Suspense, useState } from 'react'
import { api } from './api'
import {
  keys,
  productOptions,
  useAddToCart,
  useCollapseReviews,
  useOffer,
  useProducts,
  useRename,
  useReviews,
} from './queries'

function Spinner({
  result,
  own,
}: {
  result: UseQueryResult<unknown>
  own: { isLoading: boolean }
}) {
  return <output title="spinner">{result.isFetching || own.isLoading ? 'busy' : 'still'}</output>
}

function Products() {
  const [category, setCategory] = useState<string>()
  const products = useProducts(category)
  const { mutate: rename, isPending: isSaving, isError } = useRename()
  return (
    <>
      <Spinner result={products} own={{ isLoading: false }} />
      <output title="products">
        {products.isLoading ? 'loading' : products.data?.map(({ name }) => name).join()}
        {products.isError && products.error.message}
      </output>
      <output title="rename">{isSaving ? 'saving' : isError ? 'refused' : 'ready'}</output>
      <button onClick={() => setCategory('tea')}>Tea</button>
      <button onClick={() => rename({ id: 1, name: 'Oolong' })}>Rename</button>
    </>
  )
}

function Featured() {
  const { data } = useSuspenseQuery({ ...productOptions(1), select: ({ name }) => name })
  return <output title="featured">{data}</output>
}

function Cart() {
  const { data, error, isPending } = useQuery({ queryKey: ['cart'], queryFn: () => api.cart() })
  const add = useAddToCart()
  if (isPending) return <output title="cart">loading</output>
  if (error) return <output title="cart">{error.message}</output>
  return (
    <>
      <output title="cart">{data.length} items</output>
      <button onClick={() => add.mutate(2)}>Add</button>
    </>
  )
}

function Reviews() {
  const { data, hasNextPage, fetchNextPage } = useReviews()
  return (
    <>
      <output title="reviews">{data?.pages.flatMap(({ texts }) => texts).join()}</output>
      <button onClick={useCollapseReviews()}>Less</button>
      {hasNextPage && <button onClick={() => fetchNextPage()}>More</button>}
    </>
  )
}

function Offer() {
  const [isWanted, setIsWanted] = useState(false)
  const { data = 'none' } = useOffer(isWanted)
  return (
    <button title="offer" onClick={() => setIsWanted(true)}>
      {data}
    </button>
  )
}

function Toolbar({ onHide, onChange }: { onHide: () => void; onChange: () => void }) {
  const queryClient = useQueryClient()
  const actions = {
    'Hide offer': onHide,
    'Refetch offer': () => queryClient.refetchQueries({ queryKey: ['offer'] }),
    'Refresh all categories': () => queryClient.invalidateQueries({ queryKey: keys.list() }),
    'Refresh by predicate': () =>
      queryClient.invalidateQueries({ predicate: ({ queryKey }) => queryKey[0] === 'reviews' }),
    Prefetch: () => queryClient.prefetchQuery(productOptions(2)),
    'Forget cart'() {
      queryClient.removeQueries({ queryKey: ['cart'], exact: true })
      onChange()
    },
  }
  return Object.entries(actions).map(([label, action]) => (
    <button key={label} onClick={action}>
      {label}
    </button>
  ))
}

export function App() {
  const [client] = useState(() => new QueryClient())
  const [hasOffer, setHasOffer] = useState(true)
  const [, setChanges] = useState(0)
  return (
    <QueryClientProvider client={client}>
      <Toolbar onHide={() => setHasOffer(false)} onChange={() => setChanges((n) => n + 1)} />
      <Products />
      <Suspense>
        <Featured />
      </Suspense>
      <Cart />
      <Reviews />
      {hasOffer && <Offer />}
    </QueryClientProvider>
  )
}
