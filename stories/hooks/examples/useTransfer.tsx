import type { ReactNode } from 'react'
import { useTransfer } from 'react-freshet/transfer'

export function SendFile({ file }: { file: File }): ReactNode {
  const { mutate, pending, upload, cancel } = useTransfer({
    request: (body: File) => ({ url: '/files', body }),
  })
  if (!pending) return <button onClick={() => mutate(file)}>Send</button>
  return (
    <>
      <progress value={upload?.loaded} max={upload?.total} />
      <button onClick={cancel}>Cancel</button>
    </>
  )
}
