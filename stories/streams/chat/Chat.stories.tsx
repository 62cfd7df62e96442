import type { Meta, StoryObj } from '@storybook/react-vite'
import { expect, waitFor, within } from 'storybook/test'
import { defineDemo, expectRequests, region } from '../../kit'
import { chatApi, cookieHeader } from './api'
import { Chat as ChatApp } from './Chat'
import source from './Chat.tsx?raw'
import messagesSource from './messages.ts?raw'
import { user } from './session'
import sessionSource from './session.ts?raw'

export default {
  title: 'Streams/Chat',
  component: ChatApp,
  parameters: defineDemo({
    summary:
      'One infinite list takes pages of history, a busy stream and overlapping sends, and no message is lost or shown twice. The client learns its user from the server, and after a sign-in nothing of the last account is left.',
    hint: 'Raise the latency. Then load earlier messages, send a few, and switch accounts before they land.',
    source: { 'messages.ts': messagesSource, 'session.ts': sessionSource, 'Chat.tsx': source },
    latency: 150,
    switches: { busy: { label: 'Busy feed', on: true } },
    client: () => ({ user, headers: cookieHeader }),
    api: chatApi,
  }),
} satisfies Meta

export const Chat: StoryObj = {
  async play({ canvas, demo, step, userEvent }) {
    const app = region(canvas, 'Demo')
    const room = within(app.getByRole('group', { name: 'Messages' }))
    const readings = (): number[] =>
      room.queryAllByText(/^Reading/).map(({ textContent }) => parseInt(textContent.slice(8)))

    async function send(text: string): Promise<void> {
      await userEvent.click(app.getByLabelText('Message'))
      await userEvent.paste(text)
      await userEvent.keyboard('{Enter}')
    }

    /** Waits for the feed's next message. By then no reading may be missing or repeated. */
    async function expectFeedToGoOn(): Promise<void> {
      const newest = readings().at(-1)!
      await waitFor(() => expect(readings().at(-1)).toBeGreaterThan(newest))
      const shown = readings()
      await expect(shown).toEqual(shown.map((_, index) => shown[0]! + index))
    }

    async function expectCaughtUp(): Promise<void> {
      await app.findByText('open')
      await waitFor(() => expect(demo.log.states(/^\/messages/)).not.toContain('pending'))
      await room.findAllByText(/^Reading/)
    }

    await step('A page of history lands while messages keep coming', async () => {
      await expectCaughtUp()
      demo.network.hold(/before/)
      await userEvent.click(room.getByRole('button', { name: 'Earlier messages' }))
      await expectRequests(demo, /before/, ['pending'])
      const oldest = readings()[0]!
      await expectFeedToGoOn()
      demo.network.release(/before/)
      await waitFor(() => expect(readings()[0]).toBe(oldest - 8))
      await expectRequests(demo, /before/, ['done'])
    })

    await step('Of two overlapping sends, only the one that fails is undone', async () => {
      demo.network.hold('/send')
      demo.network.failNext('/send')
      await send('Opening the sluice')
      await send('Crew is on site')
      await expectFeedToGoOn()
      await expect(room.getAllByText('Sending')).toHaveLength(2)
      demo.network.release('/send')
      await app.findByText('“Opening the sluice” was not sent.')
      await waitFor(() => expect(room.queryByText('Sending')).toBeNull())
      await expectFeedToGoOn()
      await expect(room.queryByText('Opening the sluice')).toBeNull()
      await expect(room.getAllByText('Crew is on site')).toHaveLength(1)
    })

    await step('The next account sees nothing of the last, not even a late send', async () => {
      demo.network.hold('/send')
      await send('Closing the towpath')
      await expectRequests(demo, '/send', ['failed', 'done', 'pending'])
      const lower = app.getByRole('radio', { name: 'Lower basin' })
      await userEvent.click(lower)
      await waitFor(() => expect(lower).toBeChecked())
      await expect(app.queryAllByText(/Alder|sluice|towpath/)).toEqual([])
      demo.network.release('/send')
      await expectRequests(demo, '/events', ['aborted', 'open'])
      await expectCaughtUp()
      await send('Taking over the watch')
      await waitFor(() => expect(room.queryByText('Sending')).toBeNull())
      await expectFeedToGoOn()
      await expect(room.getAllByText('Taking over the watch')).toHaveLength(1)
      await expect(app.queryAllByText(/Alder|sluice|towpath/)).toEqual([])
    })
  },
}
