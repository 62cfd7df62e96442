import type { ReactNode } from 'react'
import { useFetch } from 'react-freshet'
import { Form } from 'react-router'
import { Button } from '../../ui'
import { account } from './contacts'

export function Account(): ReactNode {
  // Not suspended: after sign-out this reloads into a 401, while the redirect is still under way.
  const { data } = useFetch(account)
  if (!data) return <p className="muted">Signing out…</p>
  return (
    <>
      <h2>{data.role}</h2>
      <p className="muted">Pager {data.pager}</p>
      <Form method="post">
        <Button type="submit">Sign out</Button>
      </Form>
    </>
  )
}

export function SignIn(): ReactNode {
  return (
    <>
      <h2>Staff only</h2>
      <p className="muted">The demo asks for no password.</p>
      <Form method="post">
        <Button primary type="submit">
          Sign in
        </Button>
      </Form>
    </>
  )
}
