/** One option, or one field of a result. */
export interface Field {
  name: string
  isOptional: boolean
  type: string
  doc: string
}

/** What the library's doc comments say, by the name of each hook and type. */
export interface Reference {
  hooks: Record<string, { doc: string; signature: string }>
  types: Record<string, Field[]>
  /** The source of each type that a hook leads to, with its comments. */
  definitions: Record<string, string>
}
