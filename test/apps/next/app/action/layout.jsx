import { Ticker } from '../readers'

export default function Layout({ children }) {
  return (
    <>
      <Ticker />
      {children}
    </>
  )
}
