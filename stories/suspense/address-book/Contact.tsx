import type { ReactNode } from 'react'
import { useSuspenseFetch } from 'react-freshet'
import { Form, Link, useActionData, useFetcher, useNavigation, useParams } from 'react-router'
import { Button, Field, Notice } from '../../ui'
import { contact, type Contact } from './contacts'

export function ContactPage(): ReactNode {
  const { name, phone, favourite } = useSuspenseFetch(contact(useParams().id)).data
  const { submit } = useFetcher()
  const toggle = (): Promise<void> =>
    submit({ favourite: !favourite }, { method: 'post', encType: 'application/json' })
  return (
    <>
      <div className="row spread">
        <h2>{name}</h2>
        <Button aria-label="Favourite" aria-pressed={favourite} onClick={toggle}>
          <span className="book-star">{favourite ? '★' : '☆'}</span>
        </Button>
      </div>
      <p className="muted">{phone || 'No phone number'}</p>
      <Form className="row" method="post" action="delete">
        <Link className="button" to="edit">
          Edit
        </Link>
        <Button type="submit">Delete</Button>
      </Form>
    </>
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
  const refusal = useActionData<{ detail: string }>()
  const isSaving = !!useNavigation().formMethod
  return (
    <Form className="stack" method="post">
      <h2>{saved ? 'Edit contact' : 'New contact'}</h2>
      <Field label="Name" name="name" defaultValue={saved?.name} />
      <Field label="Phone" name="phone" type="tel" defaultValue={saved?.phone} />
      {refusal && <Notice tone="bad">{refusal.detail}</Notice>}
      <div className="row">
        <Button primary type="submit" disabled={isSaving}>
          Save
        </Button>
        <Link to={saved ? `/contacts/${saved.id}` : '/'}>Cancel</Link>
      </div>
    </Form>
  )
}
