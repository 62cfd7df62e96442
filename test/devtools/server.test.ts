import { createElement } from 'react'
import { renderToString } from 'react-dom/server'
import { FetchProvider } from 'react-freshet'
import { FetchDevtools } from 'react-freshet/devtools'
import { expect, test } from 'vitest'

test('a server, which has no window, renders nothing of the devtools', () => {
  const devtools = createElement(FetchDevtools, { defaultOpen: true })
  expect(renderToString(createElement(FetchProvider, {}, 'App', devtools))).toBe('App')
})
