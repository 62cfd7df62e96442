import type { Meta, StoryObj } from '@storybook/react-vite'
import { http, HttpResponse } from 'msw'
import { useState, type ReactNode } from 'react'
import { expect, waitFor } from 'storybook/test'
import { defineDemo, problem, region } from '../../kit'
import { createStations } from '../../river'
import { Choice } from '../../ui'
import { Camera } from './Camera'
import source from './Camera.tsx?raw'
import { drawScene } from './scene'

const AUTHORIZATION = 'Bearer demo'
const CAMERAS = {
  'alder-bridge': 'Alder Bridge',
  'birch-weir': 'Birch Weir',
  'cold-ford': 'Cold Ford',
}

function Cameras(): ReactNode {
  const [id, setId] = useState<keyof typeof CAMERAS>('alder-bridge')
  return (
    <div className="stack">
      <Choice label="Camera" options={CAMERAS} value={id} onChange={setId} />
      <Camera id={id} name={CAMERAS[id]} />
    </div>
  )
}

export default {
  title: 'Reading/Images',
  component: Cameras,
  parameters: defineDemo({
    summary:
      "These cameras need a token. `as: 'blob'` caches a picture like any other data, and `useObjectUrl` gives it a URL that is revoked when it is no longer shown.",
    hint: 'Go back to a camera that you have seen: its picture comes from the cache.',
    source: { 'Camera.tsx': source },
    client: () => ({ headers: { Authorization: AUTHORIZATION } }),
    api: () => [
      http.get('/api/cameras/:id', ({ request, params }) => {
        if (request.headers.get('Authorization') !== AUTHORIZATION) {
          return problem(401, 'Sign in to see the cameras.')
        }
        const stations = createStations()
        const station = stations.find(({ id }) => id === params.id)
        if (!station) return problem(404, 'There is no such camera.')
        return new HttpResponse(drawScene(station, stations.indexOf(station)), {
          headers: { 'Content-Type': 'image/svg+xml' },
        })
      }),
    ],
  }),
} satisfies Meta

export const Images: StoryObj = {
  async play({ canvas, userEvent }) {
    const app = region(canvas, 'Demo')
    const first = await app.findByAltText<HTMLImageElement>('The river at Alder Bridge')
    await waitFor(() => expect(first.naturalWidth).toBe(640))
    const firstUrl = first.src
    await expect(firstUrl).toMatch(/^blob:/)

    await userEvent.click(app.getByRole('radio', { name: 'Birch Weir' }))
    const second = await app.findByAltText<HTMLImageElement>('The river at Birch Weir')
    await waitFor(() => expect(second.naturalWidth).toBe(640))
    await expect(second.src).not.toBe(firstUrl)

    const isRevoked = (): Promise<boolean> =>
      fetch(firstUrl).then(
        () => false,
        () => true,
      )
    await waitFor(async () => expect(await isRevoked()).toBe(true))
  },
}
