import { HttpError, type Client } from 'react-freshet'
import { routeAction, routeLoader } from 'react-freshet/router'
import { redirect, type RouteObject } from 'react-router'
import { Skeleton } from '../../ui'
import { Account, SignIn } from './Account'
import { ContactPage, EditContact, NewContact } from './Contact'
import { account, contact, contacts, destroy, save, star } from './contacts'
import { Layout, RouteError, Welcome } from './Layout'

/** A failure shows beside its form. In the error boundary it would replace what was typed. */
const errorData = (error: Error): { problem: string } => ({
  problem: (error instanceof HttpError && error.detail) || 'The server could not be reached.',
})

export function createRoutes(client: Client): RouteObject[] {
  const loadContacts = routeLoader(client, ({ request }) =>
    contacts(new URL(request.url).searchParams.get('q') ?? ''),
  )
  const withContact: Pick<RouteObject, 'loader' | 'shouldRevalidate'> = {
    loader: routeLoader(client, ({ params }) => contact(params.id)),
    // The page follows the cache, so a search or a save has no need to load it again.
    shouldRevalidate: ({ currentParams, nextParams }) => currentParams.id !== nextParams.id,
  }
  const saveContact = routeAction(client, save, {
    redirect: ({ id }) => `/contacts/${id}`,
    errorData,
  })

  async function requireAccount(): Promise<void> {
    try {
      await client.fetch(account)
    } catch (error) {
      throw error instanceof HttpError && error.status === 401 ? redirect('/sign-in') : error
    }
  }

  const signIn = routeAction(client, { request: () => '/session' }, { redirect: () => '/account' })
  const signOut = routeAction(
    client,
    { request: () => ({ url: '/session', method: 'DELETE' }), onSuccess: () => client.clear() },
    { redirect: () => '/sign-in' },
  )

  const pages: RouteObject[] = [
    { index: true, Component: Welcome },
    { path: 'contacts/new', action: saveContact, Component: NewContact },
    {
      path: 'contacts/:id',
      ...withContact,
      action: routeAction(client, star, { errorData }),
      Component: ContactPage,
    },
    { path: 'contacts/:id/edit', ...withContact, action: saveContact, Component: EditContact },
    {
      path: 'contacts/:id/delete',
      action: routeAction(client, destroy, { redirect: () => '/', errorData }),
    },
    { path: 'about', lazy: () => import('./About') },
    { path: 'account', loader: requireAccount, action: signOut, Component: Account },
    { path: 'sign-in', action: signIn, Component: SignIn },
  ]
  return [
    {
      path: '/',
      // The sidebar shows a failed search itself. Thrown here, it would replace the whole app.
      loader: (args) => loadContacts(args).catch(() => null),
      Component: Layout,
      HydrateFallback: Skeleton,
      ErrorBoundary: RouteError,
      children: [{ ErrorBoundary: RouteError, children: pages }],
    },
  ]
}
