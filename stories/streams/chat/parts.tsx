import { useState, type ReactNode } from 'react'
import { Button, Field, Notice } from '../../ui'
import type { Message } from './api'
import './chat.css'

interface TranscriptProps {
  /** Oldest first. */
  messages: Message[]
  /** What goes above them. */
  children: ReactNode
}

/** Messages in a box that stays scrolled to the newest. */
export function Transcript({ messages, children }: TranscriptProps): ReactNode {
  return (
    <div className="chat" role="group" aria-label="Messages" tabIndex={0}>
      <div className="stack tight">
        {children}
        <ol>
          {messages.map(({ id, from, text, time }) => (
            <li key={id} data-own={from === 'You' ? '' : undefined}>
              <strong>{from}</strong>
              <span className="grow">{text}</span>
              <small className="muted">{time ?? 'Sending'}</small>
            </li>
          ))}
        </ol>
      </div>
    </div>
  )
}

/** A form that is ready for the next message at once. */
export function Composer({ onSend }: { onSend(text: string): unknown }): ReactNode {
  const [text, setText] = useState('')
  return (
    <form
      className="chat-form"
      onSubmit={(event) => {
        event.preventDefault()
        if (text.trim()) onSend(text.trim())
        setText('')
      }}
    >
      <Field label="Message" value={text} onChange={(event) => setText(event.target.value)} />
      <Button primary type="submit">
        Send
      </Button>
    </form>
  )
}

/** Says which message the server did not take. */
export function NotSent({ draft, onRetry }: { draft: Message; onRetry(): void }): ReactNode {
  return (
    <Notice tone="bad">
      <span>“{draft.text}” was not sent.</span>
      <Button onClick={onRetry}>Send again</Button>
    </Notice>
  )
}
