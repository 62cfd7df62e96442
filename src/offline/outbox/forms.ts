// A FormData and a URLSearchParams cannot be stored as they are, so each is stored as its entries.

import { isPlainObject, kindOf } from '../../cache'

/** A form inside a write's variables. A structured clone keeps `entries` the very same array. */
export interface StoredForm {
  kind: 'FormData' | 'URLSearchParams'
  entries: [string, FormDataEntryValue][]
}

/** A copy of plain data, with what `replace` gives in place of each part that it gives one for. */
function mapParts(root: unknown, replace: (part: unknown) => unknown): unknown {
  const copies = new Map<unknown, unknown>()
  const visit = (part: unknown): unknown => {
    const replacement = copies.get(part) ?? replace(part)
    if (replacement || !(Array.isArray(part) || isPlainObject(part))) return replacement ?? part
    const copy = (Array.isArray(part) ? [...part] : { ...part }) as Record<string, unknown>
    copies.set(part, copy)
    for (const name of Object.keys(copy)) copy[name] = visit(copy[name])
    return copy
  }
  return visit(root)
}

/** `variables` with each form as its entries, and those forms. */
export function packForms(variables: unknown): { variables: unknown; forms: StoredForm[] } {
  const forms: StoredForm[] = []
  const packed = mapParts(variables, (part) => {
    const kind = kindOf(part)
    if (kind !== 'FormData' && kind !== 'URLSearchParams') return undefined
    const entries = [...(part as FormData)]
    forms.push({ kind, entries })
    return entries
  })
  return { variables: packed, forms }
}

/** The variables that `packForms` was given. */
export function unpackForms(variables: unknown, forms: StoredForm[]): unknown {
  return mapParts(variables, (part) => {
    const stored = forms.find(({ entries }) => entries === part)
    if (!stored) return undefined
    const form = stored.kind === 'FormData' ? new FormData() : new URLSearchParams()
    for (const [name, value] of stored.entries) form.append(name, value as string)
    return form
  })
}
