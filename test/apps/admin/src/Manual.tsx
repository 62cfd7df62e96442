import { useObjectUrl } from 'react-freshet'
import { useTransfer, type Progress } from 'react-freshet/transfer'
import { api } from './api'

export function Manual({ id }: { id: number }) {
  const send = useTransfer({
    request: (body: File) =>
      api.put('/products/{id}/manual', { path: { id }, body, contentType: 'application/pdf' }),
  })
  const fetchBack = useTransfer({
    request: () => api.get('/products/{id}/manual', { path: { id }, as: 'blob' }),
  })
  const href = useObjectUrl(fetchBack.data)
  const error = send.error ?? fetchBack.error

  return (
    <section>
      <h2>Manual</h2>
      <div className="row">
        <input
          type="file"
          aria-label="New manual"
          onChange={({ target }) => {
            const file = target.files?.[0]
            if (file) void send.mutate(file)
            target.value = ''
          }}
        />
        {send.pending && <Bar label="Upload" progress={send.upload} onCancel={send.cancel} />}
        {send.status === 'success' && <span>Uploaded {send.variables?.name}</span>}
      </div>
      <div className="row">
        <button onClick={() => fetchBack.mutate()}>Download</button>
        {fetchBack.pending && (
          <Bar label="Download" progress={fetchBack.download} onCancel={fetchBack.cancel} />
        )}
        {href && (
          <a href={href} download="manual.pdf">
            Save manual.pdf
          </a>
        )}
      </div>
      {error && <p role="alert">{error.message}</p>}
    </section>
  )
}

interface BarProps {
  label: string
  progress: Progress | undefined
  onCancel(): void
}

function Bar({ label, progress, onCancel }: BarProps) {
  return (
    <>
      <progress
        aria-label={label}
        value={progress?.total && progress.loaded}
        max={progress?.total}
      />
      <button onClick={onCancel}>Cancel</button>
    </>
  )
}
