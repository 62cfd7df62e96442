import { createElement } from 'react'
import { renderToString } from 'react-dom/server'
import { useLocalStorage, useSessionStorage } from 'react-freshet'
import { expect, test } from 'vitest'

test.each([useLocalStorage, useSessionStorage])(
  '%o renders initial with no window',
  (useStorage) => {
    function Theme() {
      const [theme, , { error, persisted, ready }] = useStorage('theme', 'light')
      return `${theme} ${error} ${persisted} ${ready}`
    }
    expect(renderToString(createElement(Theme))).toBe('light undefined true false')
  },
)
