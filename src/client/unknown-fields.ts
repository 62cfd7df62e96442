import { warn } from '../shared/dev'

const LOAD_OPTIONS = `staleTime gcTime retry retryDelay timeout enabled pollWhenHidden
  refetchOnMount refetchOnFocus refetchOnReconnect refetchInterval`

/** For each kind of object: its fields, and what other libraries call some of them. */
interface Kind {
  subject: string
  fields: string
  aliases: Record<string, string>
}

// A function, so that a bundler can drop all of it.
function kinds(): Record<'query' | 'hook' | 'mutation', Kind> {
  const aliases = {
    cacheTime: 'gcTime',
    refetchOnWindowFocus: 'refetchOnFocus',
    refreshInterval: 'refetchInterval',
    refetchIntervalInBackground: 'pollWhenHidden',
  }
  return {
    query: {
      subject: 'A query or request has',
      // With those of lists and streams.
      fields: `url params method headers body as withHeaders signal key fn tags schema meta
        credentials cache mode redirect keepalive priority referrer referrerPolicy integrity next
        initial page previous maxPages events protocols maxMessageBytes onOpen onMessage
        transport isRead previousPage ${LOAD_OPTIONS}`,
      aliases: {
        ...aliases,
        data: 'body',
        json: 'body',
        query: 'params',
        searchParams: 'params',
        responseType: 'as',
        withCredentials: "credentials: 'include'",
        queryKey: 'key',
        queryFn: 'fn',
      },
    },
    hook: {
      subject: "useFetch's options have",
      fields: `select keepPrevious placeholder debounce throwOnError ${LOAD_OPTIONS}`,
      aliases: { ...aliases, keepPreviousData: 'keepPrevious', placeholderData: 'placeholder' },
    },
    mutation: {
      subject: 'A mutation has',
      fields: `request fn name optimistic confirm invalidates queue retry retryDelay timeout
        debounce awaitRefetch meta onSuccess onError onSettled adapt isReplay`,
      aliases: { mutationFn: 'fn', mutationKey: 'name', onMutate: 'optimistic', scope: 'queue' },
    },
  }
}

/** Whether two names differ only in case, or by a letter more, less, changed or out of place. */
function isNear(a: string, b: string): boolean {
  const shortened = (name: string): string[] =>
    Array.from({ length: name.length + 1 }, (_, at) =>
      (name.slice(0, at) + name.slice(at + 1)).toLowerCase(),
    )
  const others = shortened(b)
  return shortened(a).some((name) => name.length > 1 && others.includes(name))
}

function remedyFor(name: string, { fields, aliases }: Kind): string {
  const meant = Object.keys(aliases).includes(name)
    ? aliases[name]
    : fields.split(/\s+/).find((field) => isNear(field, name))
  if (meant) return `Did you mean ${meant}?`
  if (has(kinds().query, name)) return 'Move it to the query or the request.'
  if (has(kinds().hook, name)) return 'Move it to the options of the hook.'
  return 'Remove it, or move it to the options of the hook or the client.'
}

function has({ fields }: Kind, name: string): boolean {
  return fields.split(/\s+/).includes(name)
}

/** For development: warns of each field that would be ignored. */
export function warnOfUnknownFields(
  object: object | undefined,
  kindName: 'query' | 'hook' | 'mutation' = 'query',
): void {
  const kind = kinds()[kindName]
  const known = kind.fields.split(/\s+/)
  for (const [name, value] of Object.entries(object ?? {})) {
    if (value === undefined || known.includes(name)) continue
    warn(`${kind.subject} the unknown field "${name}", which is ignored. ${remedyFor(name, kind)}`)
  }
}
