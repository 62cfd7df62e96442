'use client'

import { notFound, redirect, useParams, useSearchParams } from 'next/navigation'
import { useEffect, useState } from 'react'
import {
  FetchBoundary,
  useDashboard,
  useFetch,
  useInfiniteFetch,
  useMutation,
  useSuspenseDashboard,
  useSuspenseFetch,
} from 'react-freshet'
import { useStream } from 'react-freshet/stream'
import { Live } from '../../live'

const HOOKS = {
  useFetch,
  useSuspenseFetch,
  useStream,
  useDashboard: function useSections(query) {
    return useDashboard({ query })
  },
  useSuspenseDashboard: function useSections(query) {
    return useSuspenseDashboard({ query })
  },
  useInfiniteFetch: function useList(query) {
    return useInfiniteFetch({ key: ['list'], initial: 0, page: () => query, next: () => null })
  },
  useMutation: function useWrite({ fn }) {
    const { mutate } = useMutation({ fn })
    useEffect(() => void mutate(), [mutate])
  },
}

function Reader({ useHook, fn }) {
  useHook({ key: ['steered'], fn })
  return null
}

export default function Page() {
  const [isStarted, setStarted] = useState(false)
  const useHook = HOOKS[useParams().how]
  const isMissing = useSearchParams().has('missing')
  const fn = async () => (isMissing ? notFound() : redirect('/login'))
  return (
    <FetchBoundary fallback={<p>Waiting</p>} renderError={() => <p>Failed</p>}>
      <Live id="ready">Ready</Live>
      <button onClick={() => setStarted(true)}>Start</button>
      {isStarted && <Reader useHook={useHook} fn={fn} />}
    </FetchBoundary>
  )
}
