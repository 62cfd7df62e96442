import type { Meta, StoryObj } from '@storybook/react-vite'
import { useState, type ReactNode } from 'react'
import { expect } from 'storybook/test'
import { defineDemo, expectRequests, region } from '../../kit'
import { Button, Empty } from '../../ui'
import { ANSWERS, forecastApi } from './api'
import { Reply } from './Reply'
import source from './Reply.tsx?raw'

function Forecaster(): ReactNode {
  const [asked, setAsked] = useState<string>()
  return (
    <div className="stack">
      <h2>Ask the forecaster</h2>
      <div className="row">
        {Object.keys(ANSWERS).map((question) => (
          <Button
            key={question}
            primary={question === asked}
            aria-pressed={question === asked}
            onClick={() => setAsked(question)}
          >
            {question}
          </Button>
        ))}
      </div>
      {asked ? <Reply question={asked} /> : <Empty title="Pick a question" />}
    </div>
  )
}

export default {
  title: 'Streams/Streamed reply',
  component: Forecaster,
  parameters: defineDemo({
    summary:
      'A POST whose reply comes a word at a time, joined by `reduce`. If it fails or is stopped, it is sent again only when asked.',
    hint: 'Pick the other question halfway through a reply: the first request is aborted, and none of its words show under the second.',
    source: { 'Reply.tsx': source },
    latency: 250,
    api: forecastApi,
  }),
} satisfies Meta

export const StreamedReply: StoryObj = {
  name: 'Streamed reply',
  async play({ canvas, demo, userEvent }) {
    const app = region(canvas, 'Demo')
    const press = async (name: string): Promise<void> =>
      userEvent.click(await app.findByRole('button', { name }))
    const question = 'Will Birch Weir flood?'

    // The failure comes first: an aborted request can reach the server late, and would use it up.
    demo.network.failNext('/forecast')
    await press(question)
    await expect(await app.findByRole('alert')).toHaveTextContent('answered 503')

    demo.network.hold('/forecast')
    await press('Ask again')
    await expectRequests(demo, '/forecast', ['failed', 'pending'])
    await press('Stop')
    await expectRequests(demo, '/forecast', ['failed', 'aborted'])
    demo.network.release('/forecast')

    await press('Ask again')
    await app.findByText('done')
    await expect(app.getByText(ANSWERS[question]!)).toBeVisible()
    await expectRequests(demo, '/forecast', ['failed', 'aborted', 'done'])
  },
}
