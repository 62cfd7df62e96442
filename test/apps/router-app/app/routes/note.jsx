import { dehydrate, Hydrate, url, useSuspenseFetch } from 'react-freshet'
import { routeAction, routeLoader } from 'react-freshet/router'
import { Form, isRouteErrorResponse, Link } from 'react-router'
import { clientOf } from '../client'
import { Live } from '../live'

const note = (id) => url`/notes/${id}`
const loadNote = routeLoader(clientOf, ({ params }) => note(params.id))

export async function loader(args) {
  await loadNote(args)
  return { state: dehydrate(clientOf(args)) }
}

export const action = routeAction(clientOf, {
  request: ({ params, values }) => ({ url: note(params.id), method: 'PUT', body: values }),
})

function Note({ id }) {
  return <Live id="note">{useSuspenseFetch(note(id)).data}</Live>
}

export default function Page({ params, loaderData, actionData }) {
  return (
    <Hydrate state={loaderData.state}>
      <Note id={params.id} />
      <Form method="post">
        <input name="text" aria-label="Text" />
        <button>Save</button>
      </Form>
      {actionData?.problem && <p role="alert">{actionData.problem}</p>}
      <Link to={`/notes/${Number(params.id) + 1}`}>Next</Link>
    </Hydrate>
  )
}

export function ErrorBoundary({ error }) {
  return <h1>{isRouteErrorResponse(error) ? `${error.status}: ${error.data}` : 'Broken'}</h1>
}
