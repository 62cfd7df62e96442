// The options and the result of one call, such as `api.get(path, options)`.

import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { LoadOptions } from '../cache'
import type { Bodies, RequestQuery } from '../client'
import type { Reply } from '../http'
import type { Field, JsonMedia, SuccessBody, Unmarked } from './operation'
import type { QuerySerializer } from './query'

/** How a reply can be read. */
export type ReadAs = 'json' | keyof Bodies

/** The fields of a request that a call builds, or types more exactly. */
type Built = 'url' | 'params' | 'method' | 'headers' | 'body' | 'key' | 'fn' | '~data'
type Retyped = 'as' | 'withHeaders' | 'schema' | 'refetchInterval'

/** What any call may take. */
export interface CommonOptions<Operation, Body, As, Name extends string> extends Omit<
  RequestQuery,
  Built | Retyped
> {
  /** How to read the reply. Required where the operation never answers with JSON. */
  as?: As
  /** Makes the data `{ body, status, headers }`, with these headers alone. */
  withHeaders?: readonly Name[]
  /** Checks the reply's body at run time. */
  schema?: StandardSchemaV1<unknown, NoInfer<Body>>
  refetchInterval?: LoadOptions<NoInfer<DataWith<Body, Name>>>['refetchInterval']
  /** Joins the items of each array in `query`, in place of repeating its name. */
  arraySeparator?: string
  /** Writes `query`, in place of the API's. Styles are added to the API's own. */
  querySerializer?: QuerySerializer<Field<Field<Operation, 'parameters'>, 'query'>>
  /** Turns `body` into what is sent, in place of the API's. */
  bodySerializer?: (body: ValueOf<Field<Field<Operation, 'requestBody'>, 'content'>>) => unknown
}

type ValueOf<T> = T[keyof T]

/** An option that is required when any of its fields is, and refused when it has none. */
type Option<Name extends string, Value> = [Value] extends [never]
  ? { [_ in Name]?: undefined }
  : Record<never, never> extends Value
    ? { [_ in Name]?: Value }
    : { [_ in Name]: Value }

type OtherHeaders = Record<
  string,
  string | number | boolean | null | undefined | readonly unknown[]
>

/** The declared headers, of which those that the client supplies are optional, in any case. */
type Demanded<Declared, Supplied extends string> = [Supplied] extends [never]
  ? Declared
  : Partial<Declared> & {
      [
        Name in keyof Declared as Lowercase<Name & string> extends Lowercase<Supplied>
          ? never
          : Name
      ]: Declared[Name]
    }

type ParameterOptions<Parameters, Supplied extends string> = Option<
  'path',
  Field<Parameters, 'path'>
> &
  Option<'query', Field<Parameters, 'query'>> &
  Option<
    'headers',
    [Field<Parameters, 'header'>] extends [never]
      ? OtherHeaders
      : Demanded<Field<Parameters, 'header'>, Supplied> & OtherHeaders
  >

/** openapi-typescript writes a file as `string`, as it does any text. */
type OrFile<Value> = string extends Value ? Value | Blob : Value
type Part<Value> = Value extends readonly (infer Item)[] ? readonly OrFile<Item>[] : OrFile<Value>

type BodyAs<Media, Body> = Media extends `multipart/form-data${string}`
  ? { [Name in keyof Body]: Part<Body[Name]> } | FormData
  : Media extends `application/x-www-form-urlencoded${string}`
    ? Body | URLSearchParams
    : Media extends JsonMedia
      ? Body
      : string | Blob | ArrayBuffer | ArrayBufferView

/** A wildcard, such as that for all images, stands for any of its subtypes. */
type Concrete<Media> = Media extends `${infer Type}/*` ? `${Type}/${string}` : Media

/** Types are gone at run time, so a body that is not plain JSON must say what it is. */
type BodyChoice<Content, Media = keyof Content> = Media extends keyof Content
  ? Media extends `application/json${'' | `;${string}`}` | '*/*'
    ? { body: Content[Media]; contentType?: 'application/json' }
    : { body: BodyAs<Media, Content[Media]>; contentType: Concrete<Media> }
  : never

interface NoBody {
  body?: undefined
  contentType?: undefined
}

type BodyOptions<Operation, Markers> =
  | (Operation extends { requestBody: object } ? never : NoBody)
  | ([Field<Operation, 'requestBody'>] extends [never]
      ? never
      : BodyChoice<Plain<Field<Field<Operation, 'requestBody'>, 'content'>, Markers, '$read'>>)

/** `T` without its markers, if it has any. Looking for them is slow, and so is asked for. */
export type Plain<T, Markers, Drop extends '$read' | '$write'> = Markers extends true
  ? Unmarked<T, Drop>
  : T

/** What a call takes because of its operation. With a wrong path there is none to check against. */
export type OperationOptions<Operation, Markers, Supplied extends string> = [Operation] extends [
  never,
]
  ? unknown
  : ParameterOptions<Field<Operation, 'parameters'>, Supplied> &
      BodyOptions<Operation, Markers> &
      ('json' extends DefaultAs<Operation> ? unknown : { as: keyof Bodies })

/** JSON, unless an operation never answers with it: then the call must choose among the rest. */
export type DefaultAs<Operation> = [SuccessBody<Operation>] extends [never] ? keyof Bodies : 'json'

/** The body of a success, as it is read. */
export type BodyOf<Operation, As, Markers> = As extends keyof Bodies
  ? Bodies[As]
  : Plain<SuccessBody<Operation>, Markers, '$write'>

/** The data of a call: the body, with the headers if it asks for any. */
export type DataWith<Body, Name extends string> = [Name] extends [never] ? Body : Reply<Body, Name>

/** A call's arguments after its path. The options may be left out when none is required. */
export type Arguments<Own, Common> =
  Record<never, never> extends Own ? [options?: Own & Common] : [options: Own & Common]
