import { FetchBoundary, FetchProvider, useFetch, useSuspenseFetch } from 'react-freshet'
import { Live } from './live'

function Profile() {
  const { data, refetch } = useFetch('/me')
  return (
    <>
      <Live id="me">{data?.name}</Live>
      <button onClick={refetch}>Reload</button>
    </>
  )
}

function Ticker() {
  return <Live id="ticker">{useFetch('/news').data ?? 'No news yet'}</Live>
}

function Section({ name }) {
  return <Live id={name}>{useSuspenseFetch(`/${name}`).data}</Live>
}

export function App({ client, path }) {
  return (
    <FetchProvider client={client}>
      <main>
        <Profile />
        {path === '/ticker' && <Ticker />}
        {['news', 'weather'].map((name) => (
          <FetchBoundary key={name} fallback={<p>{`Waiting for ${name}`}</p>}>
            <Section name={name} />
          </FetchBoundary>
        ))}
      </main>
    </FetchProvider>
  )
}
