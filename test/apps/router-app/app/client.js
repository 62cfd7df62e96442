import { createContext } from 'react-router'

export const clientContext = createContext()
export const clientOf = ({ context }) => context.get(clientContext)
