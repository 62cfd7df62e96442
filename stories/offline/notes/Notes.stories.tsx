import type { Meta, StoryObj } from '@storybook/react-vite'
import { useEffect, useState, type ReactNode } from 'react'
import { expect, waitFor } from 'storybook/test'
import { defineDemo, region, useDemo } from '../../kit'
import { Button } from '../../ui'
import { followSwitch, notesApi } from './api'
import { FieldNotes, Unsent } from './FieldNotes'
import componentSource from './FieldNotes.tsx?raw'
import { workOffline } from './offline'
import setupSource from './offline.ts?raw'

/** A real reload also brings the network back, so this restarts the app alone. */
function Restartable(): ReactNode {
  const { client, isScripted } = useDemo()
  const [starts, setStarts] = useState(0)
  const [running, setRunning] = useState<ReturnType<typeof workOffline>>()

  useEffect(() => {
    const started = workOffline(client, isScripted ? 'field-notes-script' : 'field-notes')
    // What an earlier run of the script stored belongs to an API that is gone.
    if (isScripted && !starts) client.clear()
    void started.box.ready.then(() => setRunning(started))
    return () => {
      started.stop()
      // Stopped first, so this empties memory and leaves storage as it is.
      client.clear()
    }
  }, [client, isScripted, starts])

  function restart(): void {
    setRunning(undefined)
    setStarts(starts + 1)
  }

  return (
    <div className="stack">
      {running && (
        <div className="columns" style={{ alignItems: 'start' }}>
          <FieldNotes />
          <Unsent box={running.box} />
        </div>
      )}
      <div className="row">
        <Button onClick={restart}>Restart the app</Button>
      </div>
    </div>
  )
}

export default {
  title: 'Offline/Field notes',
  component: Restartable,
  parameters: defineDemo({
    summary:
      '`persist` keeps what was loaded, and `outbox` keeps what was written. Both are in IndexedDB, so a note made offline survives a restart, and goes out in its turn when the network is back.',
    hint: 'Switch Online off and add a note. Restart the app, which empties its memory, or reload the page: the note goes out once the network is back.',
    source: { 'offline.ts': setupSource, 'FieldNotes.tsx': componentSource },
    latency: 250,
    stores: true,
    switches: { online: { label: 'Online', on: true } },
    api: notesApi,
    client: followSwitch,
  }),
} satisfies Meta

export const Notes: StoryObj = {
  name: 'Field notes',
  async play({ canvas, userEvent, demo }) {
    const list = () => region(canvas, 'Field notes')
    const toggle = () => userEvent.click(canvas.getByRole('switch', { name: 'Online' }))
    const expectWaiting = (count: number) =>
      waitFor(() => {
        expect(list().queryAllByText('Unsent')).toHaveLength(count)
        expect(region(canvas, 'Outbox').queryAllByText('On this device')).toHaveLength(count)
      })
    async function add(text: string): Promise<void> {
      const field = list().getByLabelText<HTMLInputElement>('New note')
      await userEvent.click(field)
      // user-event remembers the text it entered, and does not see a form reset.
      field.value = ''
      await userEvent.paste(text)
      await userEvent.keyboard('{Enter}')
      await waitFor(() => expect(field).toHaveValue(''))
      await expect(await list().findByText(text)).toBeVisible()
    }

    await region(canvas, 'Demo').findByText('Debris cleared at Birch Weir')
    await toggle()
    await add('Gauge replaced at Cold Ford')
    await expectWaiting(1)

    await userEvent.click(canvas.getByRole('button', { name: 'Restart the app' }))
    await expectWaiting(1)
    await expect(list().getByText('Debris cleared at Birch Weir')).toBeVisible()
    await expect(demo.log.states('/notes')).toEqual(['done'])

    await toggle()
    await expectWaiting(0)
    await expect(list().getByText('Gauge replaced at Cold Ford')).toBeVisible()
    // The write, and then one reload.
    await waitFor(() => expect(demo.log.states('/notes')).toEqual(['done', 'done', 'done']))

    await toggle()
    await add('Bank slipping below Heron Lock')
    await add('Sandbags low at Marsh Gate')
    await expectWaiting(2)
  },
}
