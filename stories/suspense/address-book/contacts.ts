import { query, url, type Mutation, type Query } from 'react-freshet'
import type { Submission } from 'react-freshet/router'

export interface Contact {
  id: string
  name: string
  phone: string
  favourite: boolean
}

export const contacts = (q: string): Query<Contact[]> =>
  query<Contact[]>({ url: '/contacts', params: { q: q || undefined }, tags: ['lists'] })
export const contact = (id = ''): Query<Contact> => query<Contact>(url`/contacts/${id}`)
export const account = query<{ role: string; pager: string }>('/account')

/** Creates a contact, or edits the one in the URL. */
export const save: Mutation<Submission, Contact> = {
  request: ({ values, params: { id } }) =>
    id
      ? { url: url`/contacts/${id}`, method: 'PATCH', body: values }
      : { url: '/contacts', body: values },
}

export const destroy: Mutation<Submission> = {
  request: ({ params }) => ({ url: url`/contacts/${params.id!}`, method: 'DELETE' }),
}

export const star: Mutation<Submission<{ favourite: boolean }>> = {
  request: ({ values, params }) => ({
    url: url`/contacts/${params.id!}`,
    method: 'PATCH',
    body: values,
  }),
  optimistic({ values, params }, update) {
    const mark = (item: Contact): Contact => (item.id === params.id ? { ...item, ...values } : item)
    update(contact(params.id), mark)
    update.all<Contact[]>({ tag: 'lists' }, (list) => list.map(mark))
  },
}
