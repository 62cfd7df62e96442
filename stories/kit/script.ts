// A story's play function is its script. It runs in tests, with `&play` in the frame's address, or
// when a visitor asks: never by itself, where it would type over them.

import { createStore } from './store'

/** Storybook has no public switch for autoplay, but reads this one just before a story plays. */
interface Preview {
  currentRender?: { renderOptions?: { autoplay: boolean }; story?: { playFunction?: unknown } }
}

function currentRender(): Preview['currentRender'] {
  return (window as { __STORYBOOK_PREVIEW__?: Preview }).__STORYBOOK_PREVIEW__?.currentRender
}

/** Whether a script is playing because a visitor asked for it. */
export const isPlaying = createStore(false)

/** Whether the story on show has a script to offer. */
export function hasScript(): boolean {
  return !!currentRender()?.story?.playFunction
}

/** Starts the story on show again, with its script. */
export function requestScript(): void {
  const address = new URL(location.href)
  address.searchParams.set('play', 'once')
  location.replace(address)
}

/** Decides whether the run that is starting plays its script. */
export function decideScript(run: AbortSignal): boolean {
  const options = currentRender()?.renderOptions
  // A test renders the story itself, and always plays it.
  if (!options) return true

  const address = new URL(location.href)
  const play = address.searchParams.get('play')
  isPlaying.set(play === 'once')
  if (play === 'once') {
    address.searchParams.delete('play')
    history.replaceState(history.state, '', address)
    for (const type of ['pointerdown', 'keydown']) {
      window.addEventListener(type, takeOver, { capture: true, signal: run })
    }
  }
  return (options.autoplay = play !== null)
}

/** A play function cannot be cancelled, so a fresh page is what stops it. Storybook does the same. */
function takeOver(event: Event): void {
  if (event.isTrusted && isPlaying.get()) location.reload()
}
