'use client'

import { useFetch, useSuspenseDashboard, useSuspenseFetch } from 'react-freshet'
import { Live } from './live'
import { me, news, report } from './queries'

export function Profile() {
  const { data, refetch } = useFetch(me)
  const { since } = useSuspenseFetch(report).data
  return (
    <>
      <Live id="me">{`${data?.name} since ${since.getUTCFullYear()}`}</Live>
      <button onClick={refetch}>Reload</button>
    </>
  )
}

export function Ticker() {
  return <Live id="ticker">{useFetch(news).data ?? 'No news yet'}</Live>
}

export function News({ staleTime }) {
  return <Live id="news">{useSuspenseFetch(news, { staleTime }).data}</Live>
}

export function Board() {
  const { sections } = useSuspenseDashboard({ me, news })
  return <Live id="board">{`${sections.me.data?.name}: ${sections.news.data ?? 'no news'}`}</Live>
}
