import type { ReactNode } from 'react'
import { createClient, query, useFetch, useMutation, type Client } from 'react-freshet'
import { syncTabs } from 'react-freshet/offline'
import { metres } from '../../river'
import { Button, ErrorNotice, Figure, Notice, Switch } from '../../ui'

// Each tab runs this once.
export function openTab(): { client: Client; stop(): void } {
  const client = createClient({ user: false, baseUrl: '/api' })
  return { client, ...syncTabs(client, { name: 'gate' }) }
}

const level = query<number>({ url: '/level', refetchInterval: 1500 })
const gate = query<{ open: boolean }>('/gate')

export function Gate(): ReactNode {
  const { data: height, error: levelError, refetch: refetchLevel } = useFetch(level)
  const { data, loading, error, refetch } = useFetch(gate)
  const { mutate, error: writeError } = useMutation({
    request: (open: boolean) => ({ url: '/gate', method: 'PUT', body: { open } }),
    optimistic: (open, update) => update(gate, () => ({ open })),
    invalidates: [],
  })
  const loadError = error ?? levelError
  const reload = (): unknown => [refetch(), refetchLevel()]

  return (
    <>
      <p className="muted">Level at Birch Weir</p>
      <Figure>{height && metres(height)}</Figure>
      <Switch label="Sluice gate open" checked={!!data?.open} onChange={mutate} />
      {writeError && <ErrorNotice error={writeError} />}
      {loadError && <ErrorNotice error={loadError} onRetry={reload} />}
      {!data && !loading && !loadError && (
        <Notice>
          Another tab has cleared the cache. <Button onClick={reload}>Load again</Button>
        </Notice>
      )}
    </>
  )
}
