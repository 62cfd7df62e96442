import { lazy, Suspense, type ReactNode } from 'react'
import { FetchProvider } from 'react-freshet'
import { Button, Logo } from '../../ui'
import type { Demo } from '../demo'
import { LogPanel } from '../log/LogPanel'
import { hasScript, isPlaying, requestScript } from '../script'
import { useStore } from '../store'
import { withCode } from '../with-code'
import { DemoContext } from './context'
import './frame.css'
import { NetworkPanel } from './NetworkPanel'
import { SourcePanel } from './SourcePanel'

const Devtools = lazy(() => import('./Devtools'))

interface FrameProps {
  demo: Demo
  /** The story's place in the sidebar: `Reading/First fetch`. */
  title: string
  name: string
  withDevtools: boolean
  children: ReactNode
}

/** The page around every story: what it shows, the app, the network, the log and the code. */
export function Frame({ demo, title, name, withDevtools, children }: FrameProps): ReactNode {
  const { summary, hint, source = {}, api, wide } = demo.options
  const trail = title.split('/').filter((part) => part !== name)
  return (
    <main className="frame" data-with-devtools={withDevtools ? '' : undefined}>
      <header className="frame-head">
        <p className="eyebrow">{trail.join(' / ')}</p>
        <h1>{name}</h1>
        {summary && <p>{withCode(summary)}</p>}
      </header>
      <div className="frame-body" data-with-api={api && !wide ? '' : undefined}>
        <section className="panel frame-app" aria-label="Demo">
          <div className="panel-head">
            <span className="frame-brand">
              <Logo /> River Watch
            </span>
            <ScriptControl />
          </div>
          <div className="frame-screen">
            <DemoContext value={demo}>
              <FetchProvider client={demo.client}>
                {children}
                <Suspense>{withDevtools && <Devtools />}</Suspense>
              </FetchProvider>
            </DemoContext>
          </div>
          {hint && (
            <p className="frame-hint">
              <strong>Try it.</strong> {withCode(hint)}
            </p>
          )}
        </section>
        {api && (
          <div className={wide ? 'columns' : 'frame-side'}>
            <NetworkPanel demo={demo} />
            <LogPanel log={demo.log} />
          </div>
        )}
        <div className="frame-source">
          {Object.entries(source).map(([file, code]) => (
            <SourcePanel key={file} file={file} code={code} />
          ))}
        </div>
      </div>
    </main>
  )
}

function ScriptControl(): ReactNode {
  if (useStore(isPlaying)) return <span role="status">Playing. Click or press a key to stop.</span>
  if (!hasScript()) return <span>Demo data</span>
  return <Button onClick={requestScript}>Show me</Button>
}
