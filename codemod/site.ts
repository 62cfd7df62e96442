import type { ts } from 'ts-morph'
import type { App } from './app'
import type { Role } from './names'
import type { Output } from './output'
import type { References } from './references'

/** How a site moves: to our own API, to an adapter, or not at all. */
export type Way = 'direct' | 'adapter' | 'stay'

/**
 * Whose client the app's variables hold afterwards.
 *
 * - `alone`: ours, and TanStack's is gone.
 * - `ours`: ours, paired with one of TanStack's that serves a library.
 * - `theirs`: still TanStack's, as some of the app's own code stays. `clientOf` gives ours.
 */
export type Mode = 'alone' | 'ours' | 'theirs'

/** Some of the edits of a move. */
export type Edit = (output: Output) => void

/** One use of TanStack Query: of an export, or of a client's method. */
export interface Site {
  readonly role: Role
  readonly name: string
  /** The whole call, element or type. */
  readonly node: ts.Node
  /** The name in it, as written. */
  readonly nameNode: ts.Node
  /** For a method: the client that it is called on. */
  readonly receiver?: ts.Expression
  /** The statement that loads its name, if that is not an `import` declaration. */
  load?: ts.VariableStatement | undefined
  /** The first elements of the keys that it uses. `undefined` stands for any. */
  roots: (string | undefined)[]
  /** The edits of a direct move. They may lie in other files. */
  readonly edits: Edit[]
  /** Why it cannot move directly, if it cannot. */
  whyAdapted?: string | undefined
  /** Why it cannot move at all. */
  whyKept?: string | undefined
  /** The sites that share a value with it, and so move directly only together. */
  readonly ties: Set<Site>
  /** The expressions that must come from such a site. */
  readonly inflows: ts.Node[]
  /** The places that its value reaches. */
  readonly reach: ts.Node[]
  /** The fields of its result that are read. */
  readonly fields: ts.Node[]
}

/** All that is known of an app's use of TanStack Query. */
export interface Survey extends App, References {
  readonly sites: Site[]
  /** The site whose value an expression has. */
  readonly carriers: Map<ts.Node, Site>
  /** The packages that the app imports, and that use TanStack Query themselves. */
  readonly libraries: Set<string>
  /** What the user should look at afterwards. */
  readonly notes: [ts.Node, string][]
}

/** Makes a site that has not been studied yet. */
export function createSite(
  fields: Pick<Site, 'role' | 'name' | 'node' | 'nameNode' | 'receiver' | 'whyKept'>,
): Site {
  return { ...fields, roots: [], edits: [], ties: new Set(), inflows: [], reach: [], fields: [] }
}

/** Notes the first reason why a site needs an adapter. */
export function adapt(site: Site, reason: string): void {
  site.whyAdapted ??= reason
}

/** Has two sites move directly together, or not at all. */
export function tie(one: Site, other: Site): void {
  one.ties.add(other)
  other.ties.add(one)
}

/** A site's arguments, if it is a call. */
export function argumentsOf({ node }: Site): readonly ts.Expression[] {
  return (node as Partial<ts.CallExpression>).arguments ?? []
}
