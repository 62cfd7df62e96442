import { query } from 'react-freshet'
import { useTransfer, type Progress } from 'react-freshet/transfer'
import { expectTypeOf } from 'vitest'

export function useTypedTransfers() {
  const send = useTransfer({ request: (body: File) => query<number>({ url: '/files', body }) })
  expectTypeOf(send.data).toEqualTypeOf<number | undefined>()
  expectTypeOf(send.variables).toEqualTypeOf<File | undefined>()
  expectTypeOf(send.upload).toEqualTypeOf<Progress | undefined>()
  // @ts-expect-error It needs its file.
  void send.mutate()

  const get = useTransfer({
    request: (id: number) => ({ url: `/files/${id}`, as: 'blob' }),
    onSuccess: (blob) => expectTypeOf(blob).toEqualTypeOf<Blob>(),
  })
  expectTypeOf(get.data).toEqualTypeOf<Blob | undefined>()
  expectTypeOf(get.variables).toEqualTypeOf<number | undefined>()

  // @ts-expect-error Without a `body` it would be a GET.
  useTransfer({ request: (file: File) => ({ url: '/files', data: file }) })
  // @ts-expect-error The bytes of an fn cannot be seen.
  useTransfer({ fn: () => 1 })
}
