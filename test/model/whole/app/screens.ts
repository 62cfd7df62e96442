// The app's components. They draw nothing, so React needs no DOM: each reports what it commits.

import * as React from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import {
  FetchBoundary,
  FetchProvider,
  useDebouncedCallback,
  useFetch,
  useInfiniteFetch,
  useMutation,
  useSuspenseFetch,
} from 'react-freshet'
import { useStream } from 'react-freshet/stream'
import { detail, feed, list, POLL_INTERVAL, QUERIES } from './queries'

const { Activity, createElement, Fragment, StrictMode, useLayoutEffect, useMemo } = React

export const AUTOSAVE_DELAY = 200

/** The query that each screen shows. */
export const QUERY_OF = {
  list: 'list',
  feed: 'feed',
  detail: 'detail',
  shapes: 'shapes',
  summary: 'summary',
  spinner: 'detail',
  suspense: 'list',
}

const FIELDS = `data error status fetching paused stale refetch
  hasNext fetchNext fetchPrevious reconnect save`.split(/\s+/)

function useReport({ page, name }, result) {
  const shown = {}
  for (const field of FIELDS) shown[field] = result[field]
  useLayoutEffect(() => {
    page.onCommit(name, shown)
    return () => void delete page.shown[name]
  })
  return null
}

function Reader(props) {
  const refetchInterval = props.page.has.poll && props.name === 'list' && POLL_INTERVAL
  return useReport(props, useFetch(QUERIES[props.name], { refetchInterval }))
}

function Feed(props) {
  return useReport(props, useInfiniteFetch(feed))
}

function Child() {
  useFetch(detail, { staleTime: Infinity })
  return null
}

/** Shows a spinner in place of a child that reads the same query. */
function Spinner(props) {
  const result = useFetch(detail)
  useReport(props, result)
  return result.fetching ? null : createElement(Child)
}

function Suspended(props) {
  return useReport(props, useSuspenseFetch(list))
}

function Failed({ error, retry, ...props }) {
  return useReport(props, { error, refetch: retry })
}

function Boundary(props) {
  const renderError = (error, retry) => createElement(Failed, { ...props, error, retry })
  return createElement(FetchBoundary, { renderError }, createElement(Suspended, props))
}

function Live(props) {
  const { data, status, reconnect } = useStream(props.page.changes)
  return useReport(props, { data, status, reconnect })
}

function Editor(props) {
  const { mutateAsync, data, variables } = useMutation(props.page.mutations.direct)
  const save = useDebouncedCallback((begin) => begin(mutateAsync), AUTOSAVE_DELAY, {
    flushOnExit: true,
  })
  return useReport(props, { data: [data, variables], save })
}

const SCREENS = { feed: Feed, spinner: Spinner, suspense: Boundary, live: Live, editor: Editor }

const Screen = React.memo(function Screen({ page, name, isVisible }) {
  // The same element, so that being revealed does not by itself render a screen again.
  const screen = useMemo(() => createElement(SCREENS[name] ?? Reader, { page, name }), [page, name])
  const mode = isVisible ? 'visible' : 'hidden'
  return page.has.activity ? createElement(Activity, { mode }, screen) : screen
})

const ignore = () => {}

/** Returns the function that makes React agree with `page.screens`. */
export function createRenderer(page) {
  const ownerDocument = { nodeType: 9, addEventListener: ignore }
  const container = { nodeType: 1, tagName: 'DIV', addEventListener: ignore, ownerDocument }
  const root = createRoot(container, { onCaughtError: ignore, onUncaughtError: page.onCrash })
  return () => {
    const screens = [...page.screens].map(([name, isVisible]) => {
      // A draft belongs to its user.
      const key = name === 'editor' ? `editor ${page.user}` : name
      return createElement(Screen, { key, page, name, isVisible })
    })
    const app = createElement(FetchProvider, { client: page.client }, screens)
    flushSync(() => root.render(createElement(page.has.strict ? StrictMode : Fragment, null, app)))
  }
}
