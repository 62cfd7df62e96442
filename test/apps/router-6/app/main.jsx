import { createRoot } from 'react-dom/client'
import { createClient, FetchProvider, url, useSuspenseFetch } from 'react-freshet'
import { routeAction, routeLoader, usePrefetch } from 'react-freshet/router'
import {
  createBrowserRouter,
  Form,
  isRouteErrorResponse,
  json,
  Link,
  Outlet,
  redirect,
  RouterProvider,
  useActionData,
  useParams,
  useRouteError,
} from 'react-router-dom'

async function steer(request, next) {
  const response = await next(request)
  if (response.status === 401) throw redirect('/login')
  if (response.status === 402) throw json('Pay first', { status: 402 })
  return response
}

const client = createClient({
  baseUrl: API_URL,
  staleTime: 60_000,
  middleware: [steer],
  onError: (error) => error.name === 'HttpError' || console.warn(`Reported: ${error}`),
})
const note = (id) => url`/notes/${id}`
const loader = routeLoader(client, ({ params }) => note(params.id))
const action = routeAction(
  client,
  { request: ({ params, values }) => ({ url: note(params.id), body: values }) },
  { redirect: (saved) => (saved === 'Leave' ? '/login' : undefined) },
)

function Note() {
  const { id } = useParams()
  const problem = useActionData()?.problem
  return (
    <Form method="post">
      <h1>{useSuspenseFetch(note(id)).data}</h1>
      <input name="text" aria-label="Text" />
      <button>Save</button>
      {problem && <p role="alert">{problem}</p>}
      <Link to="/notes/2" {...usePrefetch(note(2))}>
        Next
      </Link>
    </Form>
  )
}

function Failure() {
  const error = useRouteError()
  return <h1>{isRouteErrorResponse(error) ? `${error.status}: ${error.data}` : `${error}`}</h1>
}

const router = createBrowserRouter([
  { path: '/login', element: <h1>Sign in</h1> },
  {
    // A layout and its page that share one load.
    path: '/notes/:id',
    loader,
    element: <Outlet />,
    errorElement: <Failure />,
    children: [{ index: true, loader, action, element: <Note /> }],
  },
])

createRoot(document.getElementById('root')).render(
  <FetchProvider client={client}>
    <RouterProvider router={router} />
  </FetchProvider>,
)
