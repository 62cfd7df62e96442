import { useEffect, useState, type ReactNode } from 'react'
import { FetchBoundary, useFetch } from 'react-freshet'
import { usePrefetch } from 'react-freshet/router'
import {
  isRouteErrorResponse,
  Link,
  NavLink,
  Outlet,
  useFetchers,
  useLocation,
  useNavigation,
  useRevalidator,
  useRouteError,
  useSearchParams,
} from 'react-router'
import { Empty, ErrorNotice, Field, Skeleton, Spinner } from '../../ui'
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
  const [text, setText, q] = useSearch()
  const { data, error, refetch } = useFetch(contacts(q), { keepPrevious: true })
  const { location: destination } = useNavigation()

  return (
    <nav className="stack tight" aria-label="Contacts">
      <Field
        label="Search"
        type="search"
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
      {error && <ErrorNotice error={error} onRetry={refetch} />}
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

/** The search box's text, its setter, and the search to show. It lives in the URL. */
function useSearch(): [text: string, setText: (text: string) => void, q: string] {
  const [search, setSearch] = useSearchParams()
  const { location: destination } = useNavigation()
  const q = search.get('q') ?? ''
  const fromUrl = new URLSearchParams(destination?.search ?? search).get('q') ?? ''
  // The URL changes in a transition, too late for an input. So the input runs ahead of it.
  const [box, setBox] = useState({ fromUrl, text: fromUrl, isHeld: false })
  if (box.fromUrl !== fromUrl) {
    const isHeld = box.isHeld && box.text !== fromUrl
    setBox({ fromUrl, text: isHeld ? box.text : fromUrl, isHeld })
  }

  // A search is a navigation, which would cancel the redirect of a write. So it waits for one.
  const isWriting = useFetchers().some(({ state }) => state !== 'idle')
  const { text, isHeld } = box
  useEffect(() => {
    if (isHeld && !isWriting) setSearch(text ? { q: text } : {}, { replace: true })
  }, [isHeld, isWriting, text, setSearch])

  function setText(text: string): void {
    setBox({ fromUrl, text, isHeld: isWriting && text !== fromUrl })
    if (!isWriting) setSearch(text ? { q: text } : {}, { replace: !!q })
  }
  return [text, setText, isHeld ? text : q]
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
  const { revalidate } = useRevalidator()
  const shown = isRouteErrorResponse(error)
    ? new Error(`${error.status}: ${error.data?.detail ?? error.statusText}`)
    : (error as Error)
  return <ErrorNotice error={shown} onRetry={revalidate} />
}
