import { useState, type ReactNode } from 'react'
import { FetchBoundary, useFetch } from 'react-freshet'
import { usePrefetch } from 'react-freshet/router'
import {
  isRouteErrorResponse,
  Link,
  NavLink,
  Outlet,
  useLocation,
  useNavigation,
  useRouteError,
  useSearchParams,
} from 'react-router'
import { Empty, Field, Notice, Skeleton, Spinner } from '../../ui'
import { contact, contacts, type Contact } from './contacts'

export function Layout(): ReactNode {
  return (
    <div className="book">
      <Sidebar />
      <section className="book-page stack" aria-label="Page">
        <FetchBoundary fallback={<Skeleton />}>
          <Outlet />
        </FetchBoundary>
      </section>
    </div>
  )
}

function Sidebar(): ReactNode {
  const [search, setSearch] = useSearchParams()
  const q = search.get('q') ?? ''
  const { data } = useFetch(contacts(q))
  const { location: destination } = useNavigation()
  const [text, setText] = useSearchText(new URLSearchParams(destination?.search ?? search).get('q'))

  return (
    <nav className="stack tight" aria-label="Contacts">
      <Field
        label="Search"
        type="search"
        value={text}
        onChange={({ target: { value } }) => {
          setText(value)
          setSearch(value ? { q: value } : {}, { replace: !!q })
        }}
      />
      <ul className="book-links">
        {data?.map((item) => (
          <ContactLink key={item.id} item={item} />
        ))}
      </ul>
      {data?.length === 0 && <p className="muted">Nothing matches.</p>}
      <Link className="button" to="/contacts/new">
        New contact
      </Link>
      <div className="row">
        <Link to="/account">Account</Link>
        <Link to="/about">About</Link>
        <Link to="/contacts/0">Old link</Link>
        {destination && <Spinner label="Navigating" />}
      </div>
    </nav>
  )
}

/** The URL changes in a transition, too late for an input. So the input runs ahead of it. */
function useSearchText(fromUrl: string | null): [string, (text: string) => void] {
  const [state, setState] = useState({ fromUrl, text: fromUrl ?? '' })
  if (state.fromUrl !== fromUrl) setState({ fromUrl, text: fromUrl ?? '' })
  return [state.text, (text) => setState({ fromUrl, text })]
}

function ContactLink({ item }: { item: Contact }): ReactNode {
  const { search } = useLocation()
  return (
    <li>
      <NavLink to={{ pathname: `/contacts/${item.id}`, search }} {...usePrefetch(contact(item.id))}>
        {item.name}
        {item.favourite && (
          <span className="book-star" role="img" aria-label="favourite">
            ★
          </span>
        )}
      </NavLink>
    </li>
  )
}

export function Welcome(): ReactNode {
  return <Empty title="Who to call">Pick a contact, or add one.</Empty>
}

export function RouteError(): ReactNode {
  const error = useRouteError()
  if (!isRouteErrorResponse(error)) return <Notice tone="bad">{(error as Error).message}</Notice>
  return <Notice tone="bad">{`${error.status}: ${error.data?.detail ?? error.statusText}`}</Notice>
}
