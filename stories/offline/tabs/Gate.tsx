import type { ReactNode } from 'react'
import { createClient, query, useFetch, useMutation, type Client } from 'react-freshet'
import { syncTabs } from 'react-freshet/offline'
import { metres } from '../../river'
import { Figure, Switch } from '../../ui'

// Each tab runs this once.
export function openTab(): { client: Client; stop(): void } {
  const client = createClient({ user: false, baseUrl: '/api' })
  return { client, ...syncTabs(client, { name: 'gate' }) }
}

const level = query<number>({ url: '/level', refetchInterval: 1500 })
const gate = query<{ open: boolean }>('/gate')

export function Gate(): ReactNode {
  const { data: height } = useFetch(level)
  const { data } = useFetch(gate)
  const { mutate } = useMutation({
    request: (open: boolean) => ({ url: '/gate', method: 'PUT', body: { open } }),
    optimistic: (open, update) => update(gate, () => ({ open })),
    invalidates: [],
  })

  return (
    <>
      <p className="muted">Level at Birch Weir</p>
      <Figure>{height && metres(height)}</Figure>
      <Switch label="Sluice gate open" checked={!!data?.open} onChange={mutate} />
    </>
  )
}
