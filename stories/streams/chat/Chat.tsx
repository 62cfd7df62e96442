import { useState, type ReactNode } from 'react'
import { useInfiniteFetch, useMutation, useUser } from 'react-freshet'
import { useStream } from 'react-freshet/stream'
import { Button, Choice, ErrorNotice, Skeleton } from '../../ui'
import { StatusBadge } from '../StatusBadge'
import { ACCOUNTS, type Message } from './api'
import { history, inOrder, newMessages, sendMessage } from './messages'
import { Composer, NotSent, Transcript } from './parts'
import { signIn } from './session'

export function Chat(): ReactNode {
  const { id } = useUser()
  const { mutate: switchTo, error } = useMutation(signIn)
  const { status } = useStream(newMessages)

  return (
    <div className="stack">
      <div className="row spread">
        <Choice label="Account" options={ACCOUNTS} value={id ?? ''} onChange={switchTo} />
        <StatusBadge status={status} />
      </div>
      {error && <ErrorNotice error={error} />}
      <Messages />
      {/* The key drops the form's own state, such as a half-typed message. */}
      <SendForm key={id} />
    </div>
  )
}

function Messages(): ReactNode {
  const { pages, loading, error, hasNext, fetchNext, fetchingNext, retry } =
    useInfiniteFetch(history)

  return (
    <>
      <Transcript messages={inOrder(pages)}>
        {loading && <Skeleton lines={6} />}
        {hasNext && (
          <Button onClick={fetchNext} disabled={fetchingNext}>
            Earlier messages
          </Button>
        )}
      </Transcript>
      {error && <ErrorNotice error={error} onRetry={retry} />}
    </>
  )
}

function SendForm(): ReactNode {
  const [failed, setFailed] = useState<Message[]>([])
  const { mutate } = useMutation({
    ...sendMessage,
    onError: (_error, draft) => setFailed((drafts) => [...drafts, draft]),
  })

  function sendAgain(draft: Message): void {
    setFailed(failed.filter((other) => other !== draft))
    void mutate(draft)
  }

  return (
    <>
      {failed.map((draft) => (
        <NotSent key={draft.id} draft={draft} onRetry={() => sendAgain(draft)} />
      ))}
      <Composer onSend={(text) => mutate({ id: crypto.randomUUID(), from: 'You', text })} />
    </>
  )
}
