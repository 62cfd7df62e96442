import { cache } from 'react'
import { createClient } from 'react-freshet/core'

export const serverClient = cache(() => createClient({ baseUrl: process.env.API_URL, retry: 0 }))
