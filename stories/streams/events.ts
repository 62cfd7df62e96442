import { HttpResponse } from 'msw'

/** A reply of server-sent events, one for each string that `events` yields, `gap` ms apart. */
export function eventStream(events: Iterator<string>, gap: number, stop: AbortSignal): Response {
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      await new Promise((resolve) => setTimeout(resolve, gap))
      const event = events.next()
      if (event.done || stop.aborted) controller.close()
      else controller.enqueue(new TextEncoder().encode(`${event.value}\n\n`))
    },
  })
  return new HttpResponse(body, { headers: { 'Content-Type': 'text/event-stream' } })
}
