import type { Meta, StoryObj } from '@storybook/react-vite'
import type { ReactNode } from 'react'
import { FetchDevtoolsInProduction } from 'react-freshet/devtools'
import { expect, waitFor, within } from 'storybook/test'
import { defineDemo, expectRequests, region, usePageTheme } from '../kit'
import { basinApi } from './api'
import appSource from './App.tsx?raw'
import { Basin } from './Basin'
import basinSource from './Basin.tsx?raw'

function Inspected(): ReactNode {
  return (
    <div className="stack">
      <Basin />
      <div style={{ height: 480 }}>
        <FetchDevtoolsInProduction inline theme={usePageTheme()} />
      </div>
    </div>
  )
}

/** Queries within the panel, which lives in a shadow root. */
async function panelIn(page: HTMLElement): Promise<ReturnType<typeof region>> {
  const panel = (): HTMLElement | null | undefined =>
    page.querySelector('freshet-devtools')?.shadowRoot?.querySelector('section')
  await waitFor(() => expect(panel()).toBeTruthy())
  return within(panel()!)
}

export default {
  id: 'devtools',
  title: 'Devtools/Panel',
  component: Inspected,
  // The story has a panel of its own.
  globals: { devtools: 'hidden' },
  parameters: defineDemo({
    wide: true,
    source: { 'App.tsx': appSource, 'Basin.tsx': basinSource },
    api: () => basinApi(),
  }),
} satisfies Meta

export const Entries: StoryObj = {
  parameters: defineDemo({
    summary:
      '`<FetchDevtools />` lists what the cache holds: how fresh each entry is, who reads it, and its data. The toolbar shows it on any other story.',
    hint: 'Pick an entry, press “Force loading” or “Force error” and watch the cards. Press it again to undo it.',
  }),
  async play({ canvas, canvasElement, userEvent, demo }) {
    const [app, panel] = [region(canvas, 'Demo'), await panelIn(canvasElement)]
    for (const id of ['alder-bridge', 'cold-ford', 'dry-creek']) {
      void demo.client.prefetch(`/stations/${id}`)
    }
    await app.findByText('2 of 12')
    await panel.findByRole('option', { name: /error.*dry-creek/ })

    await userEvent.click(await panel.findByText('/stations'))
    await userEvent.click(await panel.findByRole('button', { name: 'Force error' }))
    await expect(await app.findByRole('alert')).toHaveTextContent('forced by the devtools')
    await userEvent.click(panel.getByRole('button', { name: 'Force error' }))
    await app.findByText('2.18 m')
    await userEvent.click(await panel.findByRole('treeitem', { name: /^0:/ }))
    await expectRequests(demo, '/stations', ['done'])
  },
}

export const Timeline: StoryObj = {
  parameters: defineDemo({
    summary:
      'The timeline shows each load with its retries, what it loaded through `load()`, and why it began, down to the write that invalidated it.',
    hint: 'Open the Timeline tab. Press “Simulate offline”, reload an entry, and go online again.',
    setup: ({ network }) => network.failNext(/forecast/),
  }),
  async play({ canvas, canvasElement, userEvent, demo }) {
    const [app, panel] = [region(canvas, 'Demo'), await panelIn(canvasElement)]
    await userEvent.click(panel.getByRole('tab', { name: /Timeline/ }))
    await app.findByText('2 of 12')

    demo.network.hold('/stations/cold-ford')
    void demo.client.prefetch('/stations/cold-ford')
    await userEvent.click(app.getByRole('button', { name: 'Add 10 cm' }))
    await panel.findByRole('option', { name: /Invalidated by the write reportLevel/ })
    demo.client.cancel('/stations/cold-ford')
    await panel.findByRole('option', { name: /cold-ford.*aborted/ })
    await waitFor(() => expect(panel.queryByText('running')).toBeNull())
    await userEvent.click(panel.getByRole('option', { name: /forecast.*1 retry/ }))
    await expect(await panel.findByRole('group', { name: 'Details' })).toHaveTextContent('503')
  },
}

export const Writes: StoryObj = {
  parameters: defineDemo({
    summary:
      'Each pending write shows its optimistic layers: which entry it edits, where it lies among the other edits, and what it changes.',
    hint: 'Writes take 15 seconds here. Open the Writes tab, press “Add 10 cm” a few times, and watch their layers merge as they end.',
    api: (server) => basinApi(() => server.network.wait(36)),
    setup: ({ network }) => network.hold('/stations/birch-weir'),
  }),
  async play({ canvas, canvasElement, userEvent }) {
    const [app, panel] = [region(canvas, 'Demo'), await panelIn(canvasElement)]
    await userEvent.click(panel.getByRole('tab', { name: /Writes/ }))
    await app.findByText('2 of 12')
    await userEvent.click(app.getByRole('button', { name: 'Add 10 cm' }))
    await userEvent.click(app.getByRole('button', { name: 'Add 10 cm' }))
    await userEvent.click(await panel.findByRole('option', { name: /2\.38/ }))
    await expect(await panel.findByRole('listitem')).toHaveTextContent('1.level: 2.28 → 2.38')
  },
}

export const TenThousand: StoryObj = {
  name: '10,000 entries',
  parameters: defineDemo({
    summary: 'The list draws only the rows in view, and at most once a frame.',
    hint: 'Scroll, sort, or search for “gauge=42”.',
    setup({ client }) {
      for (let index = 0; index < 9997; index++) {
        const params = { gauge: Math.floor(index / 100), day: index % 100 }
        client.set({ url: '/archive', params }, { ...params, level: (index % 37) / 10 })
      }
    },
  }),
  async play({ canvas, canvasElement }) {
    const panel = await panelIn(canvasElement)
    await region(canvas, 'Demo').findByText('2 of 12')
    await panel.findByRole('tab', { name: 'Entries 10,000' })
    await expect(panel.getAllByRole('option').length).toBeLessThan(40)
  },
}
