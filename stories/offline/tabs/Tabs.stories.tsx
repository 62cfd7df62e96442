import type { Meta, StoryObj } from '@storybook/react-vite'
import { useEffect, useState, type ReactNode } from 'react'
import { FetchProvider, type Client } from 'react-freshet'
import { syncTabs } from 'react-freshet/offline'
import { expect, waitFor } from 'storybook/test'
import { defineDemo, region, useDemo } from '../../kit'
import { Button, Card, Empty } from '../../ui'
import { gateApi } from './api'
import { Gate, openTab } from './Gate'
import source from './Gate.tsx?raw'

function Tab({ title }: { title: string }): ReactNode {
  const { signal } = useDemo()
  const [tab, setTab] = useState<{ client: Client; stop(): void } | undefined>(openTab)
  useEffect(() => {
    if (tab) signal.addEventListener('abort', tab.stop)
  }, [signal, tab])

  function toggle(): void {
    tab?.stop()
    setTab(tab ? undefined : openTab())
  }

  return (
    <Card title={title} aside={<Button onClick={toggle}>{tab ? 'Close' : 'Open'}</Button>}>
      {tab ? (
        <FetchProvider client={tab.client}>
          <Gate />
        </FetchProvider>
      ) : (
        <Empty title="Closed">The other tab does the polling.</Empty>
      )}
    </Card>
  )
}

export default {
  title: 'Offline/Tabs in step',
  render: () => (
    <div className="columns">
      <Tab title="First tab" />
      <Tab title="Second tab" />
    </div>
  ),
  parameters: defineDemo({
    summary:
      'Each frame has a client and a cache of its own, as a tab does, and only `syncTabs` joins them. A write in one shows in the other. Both poll the level, and the log shows one request for the two.',
    hint: 'Open the gate in either tab. Then close one: the polls go on at the same pace.',
    source: { 'Gate.tsx': source },
    latency: 150,
    api: gateApi,
    // The Network panel's buttons act on the story's own client, which passes them on as a third tab.
    setup: ({ client, signal }) =>
      signal.addEventListener('abort', syncTabs(client, { name: 'gate' }).stop),
  }),
} satisfies Meta

export const Tabs: StoryObj = {
  name: 'Tabs in step',
  async play({ canvas, userEvent, demo }) {
    const [first, second] = [region(canvas, 'First tab'), region(canvas, 'Second tab')]
    const levelIn = (tab: typeof first) => tab.getByText(/^\d\.\d\d m$/).textContent
    const requests = () => demo.log.states('/level')
    const settled = (count: number) =>
      waitFor(() => {
        expect(requests().length).toBeGreaterThanOrEqual(count)
        expect(requests().filter((state) => state !== 'done' && state !== 'aborted')).toEqual([])
        expect(levelIn(second)).toBe(levelIn(first))
      })

    // Each tab makes its own first load. From then on they share.
    await settled(2)
    demo.network.hold('/level')
    const before = requests().length
    await userEvent.click(first.getByRole('switch'))
    await waitFor(() => expect(second.getByRole('switch')).toBeChecked())

    const level = levelIn(first)
    await waitFor(() => expect(requests().length).toBeGreaterThan(before))
    demo.network.release('/level')
    await waitFor(() => expect([levelIn(first), levelIn(second)]).not.toContain(level))
    await expect(levelIn(second)).toBe(levelIn(first))
    await expect(requests()).toHaveLength(before + 1)
  },
}
