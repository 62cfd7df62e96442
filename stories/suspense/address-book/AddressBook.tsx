import { useEffect, useState, useSyncExternalStore, type ReactNode } from 'react'
import { useClient } from 'react-freshet'
import { createMemoryRouter } from 'react-router'
import { RouterProvider } from 'react-router/dom'
import { Button } from '../../ui'
import './address-book.css'
import { createRoutes } from './routes'

type Router = ReturnType<typeof createMemoryRouter>

/** The app on a router in memory, as a story has no address of its own. */
export function AddressBook({ at }: { at: string }): ReactNode {
  const client = useClient()
  const [router] = useState(() =>
    createMemoryRouter(createRoutes(client), { initialEntries: [at] }),
  )
  useEffect(() => () => router.dispose(), [router])
  return (
    <div className="stack">
      <AddressBar router={router} />
      <RouterProvider router={router} />
    </div>
  )
}

function AddressBar({ router }: { router: Router }): ReactNode {
  const { pathname, search } = useSyncExternalStore(router.subscribe, () => router.state.location)
  return (
    <div className="row">
      <Button onClick={() => router.navigate(-1)}>Back</Button>
      <output className="book-address grow" aria-label="Address">
        {pathname + search}
      </output>
    </div>
  )
}
