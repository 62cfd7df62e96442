import type { ReactNode } from 'react'
import { Badge, Notice, Progress } from '../../ui'
import type { Job } from './api'

/** How far a job has come. */
export function JobSteps({ job: { steps, stepsDone, finished } }: { job: Job }): ReactNode {
  return (
    <>
      <Progress label="Steps done" value={stepsDone} max={steps.length} />
      <ol className="list">
        {steps.map((step, index) => (
          <li key={step}>
            <span className="grow">{step}</span>
            {index < stepsDone && <Badge tone="good">Done</Badge>}
            {index === stepsDone && <Badge tone="accent">Running</Badge>}
            {index > stepsDone && <Badge>Waiting</Badge>}
          </li>
        ))}
      </ol>
      <Notice tone={finished ? 'good' : 'accent'}>
        {finished ? 'The report is ready.' : 'The server is working on it.'}
      </Notice>
    </>
  )
}
