import type { ReactNode } from 'react'
import { useSuspenseFetch } from 'react-freshet'
import { Link, useParams } from 'react-router'
import { Button, Field, Notice } from '../../ui'
import { contact, type Contact } from './contacts'
import { useWrite } from './use-write'

export function ContactPage(): ReactNode {
  const { data } = useSuspenseFetch(contact(useParams().id))
  return <Details key={data.id} saved={data} />
}

function Details({ saved: { name, phone, favourite } }: { saved: Contact }): ReactNode {
  const [star, removal] = [useWrite(), useWrite()]
  const toggle = (): void => star.send({ favourite: !favourite }, { encType: 'application/json' })
  const remove = (): void => removal.send(null, { action: 'delete' })
  return (
    <>
      <div className="row spread">
        <h2>{name}</h2>
        <Button aria-label="Favourite" aria-pressed={favourite} onClick={toggle}>
          <span className="book-star">{favourite ? '★' : '☆'}</span>
        </Button>
      </div>
      <p className="muted">{phone || 'No phone number'}</p>
      <div className="row">
        <Link className="button" to="edit">
          Edit
        </Link>
        <Button onClick={remove} disabled={removal.isBusy}>
          Delete
        </Button>
      </div>
      {star.problem && <Failed text={`The star was not saved. ${star.problem}`} onRetry={toggle} />}
      {removal.problem && <Failed text={`Not deleted. ${removal.problem}`} onRetry={remove} />}
    </>
  )
}

function Failed({ text, onRetry }: { text: string; onRetry(): void }): ReactNode {
  return (
    <Notice tone="bad">
      <span>{text}</span>
      <Button onClick={onRetry}>Try again</Button>
    </Notice>
  )
}

export function NewContact(): ReactNode {
  return <ContactForm />
}

export function EditContact(): ReactNode {
  const { data } = useSuspenseFetch(contact(useParams().id))
  return <ContactForm key={data.id} saved={data} />
}

function ContactForm({ saved }: { saved?: Contact }): ReactNode {
  const { send, isBusy, problem } = useWrite()
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault()
        send(event.currentTarget)
      }}
    >
      <h2>{saved ? 'Edit contact' : 'New contact'}</h2>
      <Field label="Name" name="name" defaultValue={saved?.name} />
      <Field label="Phone" name="phone" type="tel" defaultValue={saved?.phone} />
      {problem && <Notice tone="bad">{problem}</Notice>}
      <div className="row">
        <Button primary type="submit" disabled={isBusy}>
          Save
        </Button>
        <Link to={saved ? `/contacts/${saved.id}` : '/'}>Cancel</Link>
      </div>
    </form>
  )
}
