// Reads the `paths` type that openapi-typescript writes. Versions 6 and 7 differ in what they write
// for an absent part: nothing, or an optional `never`.

/** The methods that an OpenAPI document can describe. */
export type Method = 'get' | 'put' | 'post' | 'delete' | 'options' | 'head' | 'patch'

/** The paths that have an operation for this method. */
export type PathsWith<Paths, M extends Method> = {
  [Path in keyof Paths]: Paths[Path] extends Record<M, object> ? Path : never
}[keyof Paths]

/** A field's type, or `never` if there is no such field. */
export type Field<T, Name> = Name extends keyof T ? Exclude<T[Name], undefined> : never

/** The operation of a path and a method. */
export type OperationOf<Paths, Path, M> = Field<Field<Paths, Path>, M>

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9
type ToNumber<Text> = Text extends `${infer N extends number}` ? N : never
type StatusIn<Class extends number> = ToNumber<`${Class}${Digit}${Digit}`>
type Success = StatusIn<2> | '2XX'

type Responses<Operation> = Field<Operation, 'responses'>

/** The statuses that describe a success. With none, `default` does. */
type SuccessesOf<Replies> = [keyof Replies & Success] extends [never]
  ? keyof Replies & 'default'
  : keyof Replies & Success

/** Media types that are read as JSON. Some frameworks describe every reply with the wildcard. */
export type JsonMedia = `${string}${'/' | '+'}json${'' | `;${string}`}` | '*/*'

/** The JSON of these replies. One that has no content is read as `null`. */
type JsonOf<Replies, Status> = Status extends keyof Replies
  ? Field<Replies[Status], 'content'> extends infer Content
    ? [keyof Content] extends [never]
      ? null
      : [Content] extends [never]
        ? null
        : Content[keyof Content & JsonMedia]
    : never
  : never

/** What a success gives when it is read as JSON; `never` if it is never JSON. */
export type SuccessBody<Operation> = JsonOf<Responses<Operation>, SuccessesOf<Responses<Operation>>>

/** The statuses for which an operation describes a failure. */
export type ErrorStatus<Operation, Status = keyof Responses<Operation>> = Status extends 'default'
  ? StatusIn<3 | 4 | 5>
  : Status extends `${infer Class extends 3 | 4 | 5}XX`
    ? StatusIn<Class>
    : Exclude<Status, Success> & number

type RangeOf<Status extends number> = `${Status}` extends `${infer Class}${string}`
  ? `${Class}XX`
  : never

/** The most exact description of a status: its own, that of its range, or the default. */
type Describing<Replies, Status extends number> = Status extends keyof Replies
  ? Status
  : RangeOf<Status> extends keyof Replies
    ? RangeOf<Status>
    : 'default'

/** The body of a failure. What is not JSON is read as text. */
export type ErrorBody<Operation, Status extends number> =
  JsonOf<Responses<Operation>, Describing<Responses<Operation>, Status>> extends infer Body
    ? [Body] extends [never]
      ? string
      : Body
    : never

type Marker = '$read' | '$write'

/** Takes off the wrappers of `--read-write-markers`, and drops the fields that are marked `Drop`. */
export type Unmarked<T, Drop extends Marker> = T extends { readonly $read: infer Value }
  ? Unmarked<Value, Drop>
  : T extends { readonly $write: infer Value }
    ? Unmarked<Value, Drop>
    : T extends Blob | Date
      ? T
      : T extends readonly unknown[]
        ? { [Index in keyof T]: Unmarked<T[Index], Drop> }
        : T extends object
          ? {
              [
                Name in keyof T as NonNullable<T[Name]> extends Record<Drop, unknown> ? never : Name
              ]: Unmarked<T[Name], Drop>
            }
          : T
