import type { Meta, StoryObj } from '@storybook/react-vite'
import { useState, type ReactNode } from 'react'
import { expect } from 'storybook/test'
import { defineDemo, region } from '../../kit'
import { Button } from '../../ui'
import { reportsApi } from './api'
import { ReportStatus } from './ReportStatus'
import source from './ReportStatus.tsx?raw'

function Reports(): ReactNode {
  const [id, setId] = useState(1)
  return (
    <div className="stack">
      <div className="row spread">
        <h2>Flood report {id}</h2>
        <Button primary onClick={() => setId(id + 1)}>
          New report
        </Button>
      </div>
      <ReportStatus id={id} />
    </div>
  )
}

export default {
  title: 'Reading/Polling',
  component: Reports,
  parameters: defineDemo({
    summary:
      '`refetchInterval` can be a function of the data. This one asks about a job every 300 ms, and stops when the job has finished.',
    hint: 'Raise the latency above the interval and start a new report: the requests never overlap.',
    source: { 'ReportStatus.tsx': source },
    latency: 150,
    api: reportsApi,
  }),
} satisfies Meta

export const Polling: StoryObj = {
  async play({ canvas, demo }) {
    const app = region(canvas, 'Demo')
    await expect(await app.findByText('The report is ready.')).toBeVisible()
    await expect(app.getByRole('progressbar')).toHaveAttribute('value', '3')

    // That polling has stopped shows only in a silence longer than the interval.
    await new Promise((resolve) => setTimeout(resolve, 450))
    await expect(demo.log.states('/reports/1')).toEqual(['done', 'done', 'done', 'done'])
  },
}
