import { warn } from '../dev'

/** The fields of every kind of query, those of lists and streams, and those that only we set. */
const KNOWN = `url params method headers body as withHeaders signal key fn tags schema
  credentials cache mode redirect keepalive priority referrer referrerPolicy integrity next
  staleTime gcTime retry retryDelay timeout enabled pollWhenHidden
  refetchOnMount refetchOnFocus refetchOnReconnect refetchInterval
  initial page previous maxPages
  events protocols maxMessageBytes onOpen onMessage
  transport isRead previousPage`

/** What other libraries call our fields. */
const OURS: Record<string, string | undefined> = {
  data: 'body',
  json: 'body',
  query: 'params',
  searchParams: 'params',
  responseType: 'as',
  withCredentials: "credentials: 'include'",
  queryKey: 'key',
  queryFn: 'fn',
  cacheTime: 'gcTime',
  refetchOnWindowFocus: 'refetchOnFocus',
  refreshInterval: 'refetchInterval',
}

/** For development: warns of each field of a query or a request that would be ignored. */
export function warnOfUnknownFields(query: object): void {
  const known = KNOWN.split(/\s+/)
  for (const [name, value] of Object.entries(query)) {
    if (value === undefined || known.includes(name)) continue
    const meant = Object.keys(OURS).includes(name)
      ? OURS[name]
      : known.find((field) => field.toLowerCase() === name.toLowerCase())
    const remedy = meant
      ? `Did you mean ${meant}?`
      : 'Remove it, or move it to the options of the hook or the client.'
    warn(`A query or request has the unknown field "${name}", which is ignored. ${remedy}`)
  }
}
