import { kindOf, toError } from '../../cache'
import { findUncloneable } from '../cloneable'
import { fieldsOf, FORMAT, isKnown } from '../format'
import { randomId } from '../page'
import { packForms, unpackForms, type StoredForm } from './forms'

/** One stored write. It holds no request, and so no header: that is made anew for each attempt. */
export interface WriteRecord {
  format: number
  key: string
  name: string
  /** `user:` and the user's id, `guest`, or for nobody `session:` and any token. */
  owner: string
  /** The client's. Formats 1 and 2 have none, and open under any. */
  baseUrl?: string
  createdAt: number
  variables: unknown
  /** Whether `variables` are the entries of a FormData, which cannot be stored as it is. */
  isForm: boolean
  /** Any other forms in `variables`. */
  forms?: StoredForm[]
}

/** Whose a write is, and which API it is for. */
export type Address = Pick<WriteRecord, 'owner' | 'baseUrl'>

/** A record with a copy of `variables`. Throws if they would not come back as they are. */
export function createRecord(
  name: string,
  address: Address,
  variables: unknown,
  copy: (record: WriteRecord) => WriteRecord,
): WriteRecord {
  const isForm = kindOf(variables) === 'FormData'
  const packed = packForms(variables)
  const hasForms = !isForm && packed.forms.length > 0
  const plain = hasForms ? packed : { variables: packed.variables }
  const refuse = (why: string, cause?: unknown): never => {
    throw new TypeError(`The write "${name}" cannot be stored: ${why}`, { cause })
  }
  const obstacle = findUncloneable(plain)
  if (obstacle) refuse(`its variables hold a ${obstacle}`)
  try {
    return copy({
      format: FORMAT,
      key: randomId(),
      name,
      ...address,
      createdAt: Date.now(),
      ...plain,
      isForm,
    })
  } catch (cause) {
    return refuse(toError(cause).message, cause)
  }
}

/** The variables that a write was made with. */
export function variablesOf({ variables, isForm, forms }: WriteRecord): unknown {
  if (isForm) forms = [{ kind: 'FormData', entries: variables as StoredForm['entries'] }]
  return forms ? unpackForms(variables, forms) : variables
}

function areEntries(value: unknown): boolean {
  return Array.isArray(value) && value.every(Array.isArray)
}

/** Whether a stored value is a sound record. */
export function isRecord(value: unknown): value is WriteRecord {
  const { format, key, name, owner, isForm, variables, forms = [] } = fieldsOf<WriteRecord>(value)
  return (
    isKnown(format) &&
    [key, name, owner].every((text) => typeof text === 'string') &&
    (!isForm || areEntries(variables)) &&
    Array.isArray(forms) &&
    forms.every((form) => areEntries(form?.entries))
  )
}
