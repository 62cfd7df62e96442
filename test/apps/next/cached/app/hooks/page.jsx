'use client'

import {
  FetchBoundary,
  useDashboard,
  useDebounce,
  useInfiniteFetch,
  useLocalStorage,
  useMutation,
} from 'react-freshet'
import { sse, useStream } from 'react-freshet/stream'
import { Live } from '../../../app/live'
import { me } from '../../../app/queries'
import { News } from '../../../app/readers'

// Every kind of hook, with nothing prefetched.
export default function Page() {
  const { sections } = useDashboard({ me })
  const { pages } = useInfiniteFetch({ key: ['me'], initial: 0, page: () => me, next: () => null })
  const [greeting] = useLocalStorage('greeting', 'Hello')
  useMutation({ request: () => me })
  useStream(sections.me.data?.feed && sse(sections.me.data.feed))
  const text = `${useDebounce(greeting, 10)} ${sections.me.data?.name} ${pages.length}`
  return (
    <>
      <Live id="me">{text}</Live>
      <FetchBoundary fallback={<p>Waiting</p>}>
        <News />
      </FetchBoundary>
    </>
  )
}
