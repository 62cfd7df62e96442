import type { ReactNode } from 'react'
import { query, url, useFetch, useObjectUrl } from 'react-freshet'
import { useTransfer } from 'react-freshet/transfer'
import { Button, ErrorNotice, Skeleton } from '../../ui'
import type { StoredFile } from './api'
import { FileName, Meter, Picker } from './parts'

const files = query<StoredFile[]>('/files')

export function Files(): ReactNode {
  const { data, error, refetch } = useFetch(files)
  // A write to /files/name reloads /files.
  const send = useTransfer({
    request: (file: File) => ({ url: url`/files/${file.name}`, method: 'PUT', body: file }),
  })

  return (
    <div className="stack">
      <h2>Survey files</h2>
      {send.pending ? (
        <Meter
          label={`Uploading ${send.variables?.name}`}
          progress={send.upload}
          onCancel={send.cancel}
        />
      ) : (
        <Picker onPick={send.mutate} />
      )}
      {send.error && (
        <ErrorNotice error={send.error} onRetry={() => send.mutate(send.variables!)} />
      )}
      {!data && !error && <Skeleton />}
      <ul className="list" aria-label="Files">
        {data?.map((file) => (
          // A row keeps the bytes that it downloaded, so a new version gets a new row.
          <Row key={`${file.name} ${file.version}`} file={file} />
        ))}
      </ul>
      {error && <ErrorNotice error={error} onRetry={refetch} />}
    </div>
  )
}

function Row({ file }: { file: StoredFile }): ReactNode {
  const { mutate, pending, download, cancel, data, error } = useTransfer({
    request: () => ({ url: url`/files/${file.name}`, as: 'blob' }),
  })
  const href = useObjectUrl(data)

  if (pending) {
    return (
      <li>
        <Meter label={`Downloading ${file.name}`} progress={download} onCancel={cancel} />
      </li>
    )
  }
  return (
    <li>
      <FileName file={file} error={error} />
      {href ? (
        <a className="button" href={href} download={file.name}>
          Save
        </a>
      ) : (
        <Button aria-label={`Download ${file.name}`} onClick={() => mutate()}>
          Download
        </Button>
      )}
    </li>
  )
}
