import { createClient, query, userFrom } from 'react-freshet/core'

export const me = query<{ id: number; name: string }>('/me')
export const user = userFrom(me, (data) => data.id)
export const client = createClient({ baseUrl: '/api', user })
