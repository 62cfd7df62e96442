import { kindOf } from '../../client'
import { findUncloneable } from '../cloneable'
import { FORMAT, fieldsOf } from '../format'
import { randomId } from '../page'

/** One stored write. It holds no request, and so no header: that is made anew for each attempt. */
export interface WriteRecord {
  format: typeof FORMAT
  key: string
  name: string
  /** `user:` and the user's id, or `session:` and a token that lasts until `clear()`. */
  owner: string
  createdAt: number
  variables: unknown
  /** Whether `variables` are the entries of a FormData, which cannot be stored as it is. */
  isForm: boolean
}

/** A record with a copy of `variables`. Throws if they would not come back as they are. */
export function createRecord(name: string, owner: string, variables: unknown): WriteRecord {
  const isForm = kindOf(variables) === 'FormData'
  const plain = isForm ? [...(variables as FormData)] : variables
  const obstacle = findUncloneable(plain)
  if (obstacle) {
    throw new TypeError(`The write "${name}" cannot be stored: its variables hold a ${obstacle}`)
  }
  const copy: unknown = structuredClone(plain)
  return {
    format: FORMAT,
    key: randomId(),
    name,
    owner,
    createdAt: Date.now(),
    variables: copy,
    isForm,
  }
}

/** The variables that a write was made with. */
export function variablesOf({ variables, isForm }: WriteRecord): unknown {
  if (!isForm) return variables
  const form = new FormData()
  for (const [name, value] of variables as [string, FormDataEntryValue][]) form.append(name, value)
  return form
}

/** Whether a stored value is a sound record. */
export function isRecord(value: unknown): value is WriteRecord {
  const { format, key, name, owner, isForm, variables } = fieldsOf<WriteRecord>(value)
  return (
    format === FORMAT &&
    [key, name, owner].every((text) => typeof text === 'string') &&
    (!isForm || (Array.isArray(variables) && variables.every(Array.isArray)))
  )
}
