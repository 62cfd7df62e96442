import { HttpResponse } from 'msw'

/** An error reply in the problem+json format. */
export function problem(status: number, detail: string): Response {
  return HttpResponse.json(
    { status, detail },
    { status, headers: { 'Content-Type': 'application/problem+json' } },
  )
}
