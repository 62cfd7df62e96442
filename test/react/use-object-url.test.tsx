import { render } from '@testing-library/react'
import * as React from 'react'
import { renderToString } from 'react-dom/server'
import { useObjectUrl } from 'react-freshet'
import { beforeEach, expect, test, vi } from 'vitest'
import { isBefore19 } from './helpers'

const { Activity, StrictMode, Suspense } = React
const [first, second] = [new Blob(['1']), new Blob(['2'])]

/** The blob behind each URL that has not been revoked. */
const live = new Map()
const Image = ({ blob }) => useObjectUrl(blob) ?? 'none'

beforeEach(() => {
  let count = 0
  live.clear()
  vi.spyOn(URL, 'createObjectURL').mockImplementation((blob) => {
    live.set(`blob:${++count}`, blob)
    return `blob:${count}`
  })
  vi.spyOn(URL, 'revokeObjectURL').mockImplementation((url) => void live.delete(url))
})

test.each([undefined, StrictMode])(
  'the URL is stable, and revoked when it is no longer used (%#)',
  (wrapper) => {
    const { container, rerender, unmount } = render(<Image blob={first} />, { wrapper })
    const url = container.textContent
    rerender(<Image blob={first} />)
    expect(container.textContent).toBe(url)
    expect([...live.keys()]).toEqual([url])
    rerender(<Image blob={null} />)
    expect([container.textContent, live.size]).toEqual(['none', 0])
    rerender(<Image blob={second} />)
    expect(live.get(container.textContent)).toBe(second)
    unmount()
    expect(live.size).toBe(0)
  },
)

test("no render gets another blob's URL", () => {
  const renders = []
  const Recorder = ({ blob }) => void renders.push(useObjectUrl(blob))
  render(<Recorder blob={first} />).rerender(<Recorder blob={second} />)
  expect(renders).toEqual([undefined, 'blob:1', undefined, 'blob:2'])
})

test('neither a discarded render nor a server makes a URL', () => {
  const forever = new Promise(() => {})
  function Stuck() {
    throw forever
  }
  render(
    <Suspense>
      <Image blob={first} />
      <Stuck />
    </Suspense>,
  )
  expect(renderToString(<Image blob={first} />)).toBe('none')
  expect(URL.createObjectURL).not.toHaveBeenCalled()
})

test.skipIf(isBefore19)(
  'under Activity, the URL is revoked while hidden and works on return',
  () => {
    const image = <Image blob={first} />
    const { container, rerender } = render(<Activity>{image}</Activity>)
    rerender(<Activity mode="hidden">{image}</Activity>)
    expect(live.size).toBe(0)
    rerender(<Activity>{image}</Activity>)
    expect(live.get(container.textContent)).toBe(first)
  },
)
