import {
  keepPreviousData,
  queryOptions,
  skipToken,
  useInfiniteQuery,
  useMutation,
  useQuery,
  useQueryClient,
  type InfiniteData,
  type UseQueryResult,
} from '@tanstack/react-query'
import { api, type Api, type Product } from './api'

export const keys = {
  all: ['products'] as const,
  list: (category?: string) => [...keys.all, { category }] as const,
}

export const productOptions = (id: number) =>
  queryOptions({ queryKey: ['product', id], queryFn: () => api.product(id), staleTime: 60_000 })

export function useProducts(category?: string): UseQueryResult<Product[]> {
  return useQuery({
    queryKey: keys.list(category),
    // The old rows stay while a category loads.
    placeholderData: keepPreviousData,
    queryFn: () => api.products(category),
    retry: 1,
  })
}

export const useOffer = (isWanted: boolean) =>
  useQuery({ queryKey: ['offer'], queryFn: isWanted ? () => api.offer() : skipToken })

export const useReviews = () =>
  useInfiniteQuery({
    queryKey: ['reviews'],
    queryFn: ({ pageParam }) => api.reviews(pageParam),
    initialPageParam: 1,
    getNextPageParam: (last, pages) => (pages.length < 3 ? last.next : undefined),
  })

export function useCollapseReviews() {
  const queryClient = useQueryClient()
  type Reviews = InfiniteData<Awaited<ReturnType<Api['reviews']>>>
  return () => {
    queryClient.setQueryData<Reviews>(
      ['reviews'],
      (old) => old && { pages: old.pages.slice(0, 1), pageParams: old.pageParams.slice(0, 1) },
    )
  }
}

export function useRename() {
  const queryClient = useQueryClient()
  return useMutation<Product, Error, { id: number; name: string }>({
    mutationFn: ({ id, name }) => api.rename(id, name),
    onSuccess: (saved) => queryClient.setQueryData(productOptions(saved.id).queryKey, saved),
    onSettled: () => queryClient.invalidateQueries({ queryKey: keys.all }),
  })
}

export function useAddToCart() {
  const queryClient = useQueryClient()
  return useMutation({
    mutationFn: (id: number) => api.add(id),
    async onMutate(id) {
      await queryClient.cancelQueries({ queryKey: ['cart'] })
      const before = queryClient.getQueryData<number[]>(['cart'])
      queryClient.setQueryData<number[]>(['cart'], (ids = []) => [...ids, id])
      return { before }
    },
    onError(_error, _id, context) {
      queryClient.setQueryData(['cart'], context?.before)
    },
  })
}
