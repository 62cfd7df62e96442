import { http, type HttpHandler } from 'msw'
import type { DemoServer } from '../../kit'
import { eventStream } from '../events'

/** What the demo API can be asked, and what it says. */
export const ANSWERS: Record<string, string> = {
  'Will Birch Weir flood?':
    'Probably, but not by much. The Wend stands at 2.18 m there, 22 cm below its banks, and the crest that has just passed Alder Bridge is about five hours upstream. Expect a peak near 2.5 m this evening, with water on the towpath until morning.',
  'Is Cold Ford passable?':
    'Yes. The Sallow is at 0.94 m, about half of its flood level, and no more rain is due in its hills before the weekend.',
}

/** Answers a word at a time, as a language model's API does. */
export function forecastApi({ signal }: DemoServer): HttpHandler[] {
  return [
    http.post<never, { question: string }>('/api/forecast', async ({ request }) => {
      const words = ANSWERS[(await request.json()).question]!.split(/(?= )/)
      const events = words.map((text) => `data: ${JSON.stringify({ text })}`)
      return eventStream(events.values(), 45, signal)
    }),
  ]
}
