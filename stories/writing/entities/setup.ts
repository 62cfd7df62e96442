import type { Client } from 'react-freshet'
import { syncEntities } from 'react-freshet/entities'

export function keepInStep(client: Client): void {
  syncEntities(client, { identify: ({ type, id }) => (type && id ? `${type}:${id}` : undefined) })
}
