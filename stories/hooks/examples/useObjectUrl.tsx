import type { ReactNode } from 'react'
import { useFetch, useObjectUrl } from 'react-freshet'

export function Camera(): ReactNode {
  const { data } = useFetch({ url: '/cameras/7', as: 'blob' })
  const src = useObjectUrl(data)
  return src && <img src={src} alt="The river" />
}
