import { useState, type ReactNode } from 'react'
import { useFetch, useMutation } from 'react-freshet'
import { openapi } from 'react-freshet/openapi'
import { Choice, ErrorNotice, Skeleton } from '../../ui'
import { AlertForm, AlertList } from './parts'
import type { components, paths } from './generated/schema'

const api = openapi<paths>()
const STATIONS = { 'cold-ford': 'Cold Ford', 'birch-weir': 'Birch Weir' }

export function Alerts(): ReactNode {
  const [id, setId] = useState<keyof typeof STATIONS>('cold-ford')
  const { data, error, refetch } = useFetch(api.get('/stations/{id}/alerts', { path: { id } }))
  const add = useMutation({
    request: (body: components['schemas']['Alert']) =>
      api.post('/stations/{id}/alerts', { path: { id }, body }),
  })
  const problems = api.isError(add.error, 'post', '/stations/{id}/alerts', 422)
    ? add.error.body
    : undefined

  return (
    <div className="stack">
      <div className="row spread">
        <h2>Alerts</h2>
        <Choice label="Station" options={STATIONS} value={id} onChange={setId} />
      </div>
      {data ? <AlertList alerts={data} /> : !error && <Skeleton lines={2} />}
      {error && <ErrorNotice error={error} onRetry={refetch} />}
      <AlertForm
        problems={problems}
        isSaving={add.pending}
        onAdd={(alert, form) => add.mutate(alert, { onSuccess: () => form.reset() })}
      />
      {add.error && !problems && <ErrorNotice error={add.error} />}
    </div>
  )
}
