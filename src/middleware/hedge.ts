import { abortable, after } from '../cache'

/** One way of getting the result. */
export type Candidate<T> = (signal: AbortSignal) => Promise<T>

/**
 * Starts the candidates in order: the next whenever one fails, or `delay` ms after the last start.
 * The first success wins and the rest are aborted. If all fail, `giveUp` makes the error.
 */
export function hedge<T>(
  candidates: readonly Candidate<T>[],
  delay: number,
  signal: AbortSignal,
  giveUp: (errors: unknown[]) => Error,
): Promise<T> {
  return abortable(signal, (resolve, reject) => {
    const controllers: AbortController[] = []
    const errors: unknown[] = []
    let failures = 0
    let winner: AbortController | undefined
    let isOver = false
    let stopTimer = (): void => {}

    function startNext(): void {
      const index = controllers.length
      const candidate = candidates[index]
      if (isOver || !candidate) return
      const controller = new AbortController()
      controllers.push(controller)
      stopTimer()
      stopTimer = after(delay, startNext)
      candidate(controller.signal).then(
        (result) => {
          if (isOver) return
          winner = controller
          // The winner's body is still to be read.
          signal.addEventListener('abort', () => controller.abort())
          resolve(result)
        },
        (error: unknown) => {
          controller.abort()
          errors[index] = error
          if (++failures < candidates.length) startNext()
          else reject(giveUp(errors))
        },
      )
    }

    startNext()
    return () => {
      isOver = true
      stopTimer()
      for (const controller of controllers) if (controller !== winner) controller.abort()
    }
  })
}
