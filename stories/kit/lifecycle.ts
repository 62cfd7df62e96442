import type { StoryContext } from '@storybook/react-vite'
import { startDemo, type Demo } from './demo'
import { decideScript, isPlaying } from './script'

declare module 'storybook/internal/csf' {
  interface StoryContext {
    demo: Demo
  }
}

let current: { run: AbortSignal; stop: AbortController; demo: Promise<Demo> } | undefined

/**
 * Gives a story its `demo`. Storybook calls this again when only the theme has changed, which must
 * not reset the story, so runs are told apart by their abort signal.
 */
export async function attachDemo(context: StoryContext): Promise<void> {
  const run = context.abortSignal
  if (current?.run !== run) {
    current?.stop.abort()
    const stop = new AbortController()
    run.addEventListener('abort', () => stop.abort())
    const demo = startDemo(context.parameters.demo ?? {}, decideScript(run), stop.signal)
    current = { run, stop, demo }
  }
  context.demo = await current.demo
}

/** Leaves the story to the visitor once its script has ended. */
export function handOver({ demo }: StoryContext): void {
  demo.network.releaseAll()
  if (!isPlaying.get()) return
  isPlaying.set(false)
  if (demo.options.stores) location.reload()
}
