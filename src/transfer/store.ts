import type { Client } from '../client'
import {
  createMutationStore,
  type AdaptedMutation,
  type Mutation,
  type MutationStore,
} from '../writes'
import { methodOf } from '../http'
import type { TransferResult } from './definition'
import type { Progresses, Report } from './progress'
import { withProgress } from './transport'

const NONE: Progresses = { upload: undefined, download: undefined }

/** Calls back before the next frame is drawn. Returns the function that cancels that. */
function beforeFrame(callback: () => void): () => void {
  if (typeof requestAnimationFrame === 'undefined') {
    const FRAME = 16
    const timer = setTimeout(callback, FRAME)
    return () => clearTimeout(timer)
  }
  const frame = requestAnimationFrame(callback)
  return () => cancelAnimationFrame(frame)
}

/** The same write, sent in a way that reports its progress. */
function reporting(
  definition: Mutation<unknown>,
  report: Report,
  isUploadRead: () => boolean,
): AdaptedMutation {
  return {
    ...definition,
    adapt(request) {
      const method = methodOf(request)
      const transport = withProgress(request.body != null, report, isUploadRead)
      const isRead = /^(GET|HEAD)$/.test(method)
      return { ...request, method, transport, isRead }
    },
  }
}

/** Makes the state for one `useTransfer`. */
export function createTransferStore(client: Client, definition: Mutation<unknown>): MutationStore {
  /** The progress of the latest call, and as much of it as the hook has been told. */
  let latest = { progress: NONE }
  let shown = NONE
  let isUploadRead = false
  let listener: (() => void) | undefined
  let cancelFrame: (() => void) | undefined
  let last: { write: unknown; progress: Progresses; result: TransferResult<unknown> } | undefined

  const show = (): void => {
    cancelFrame?.()
    cancelFrame = undefined
    shown = latest.progress
    listener?.()
  }

  const writes = createMutationStore(client, definition, (definition) => {
    const call = (latest = { progress: NONE })
    const report: Report = (changes) => {
      const { upload, download } = { ...call.progress, ...changes }
      if (upload === call.progress.upload && download === call.progress.download) return
      call.progress = { upload, download }
      if (call === latest) cancelFrame ??= beforeFrame(show)
    }
    return reporting(definition, report, () => isUploadRead)
  })

  return {
    commit: writes.commit,
    followTransitions: writes.followTransitions,
    read() {
      const write = writes.read()
      const progress = write.status === 'idle' ? NONE : shown
      if (write !== last?.write || progress !== last.progress) {
        const result = Object.defineProperty({ ...write, ...progress }, 'upload', {
          get() {
            isUploadRead = true
            return progress.upload
          },
        })
        last = { write, progress, result }
      }
      return last.result
    },
    subscribe(next) {
      listener = next
      // A call's start and end show at once, with the progress as it is then.
      const stop = writes.subscribe(show)
      return () => {
        listener = undefined
        stop()
      }
    },
  }
}
