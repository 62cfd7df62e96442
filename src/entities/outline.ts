// Where the copies of each entity are in one entry's data, so that changing one needs no search.

import type { Fields } from '../client'
import { itemsOf, withItem, withoutItem, type Bag } from './bag'
import {
  branchesOf,
  childrenOf,
  hasField,
  isBranch,
  pointToCopies,
  rewrite,
  withFields,
  type FieldChanges,
} from './graph'

/** The id of the entity that a branch is a copy of, if any. */
export type IdOf = (branch: Fields) => string | undefined

/** One object that stands for an entity. */
export interface Copy {
  readonly id: string
  readonly branch: Fields
}

/** One branch of the data. */
interface Node {
  branch: Fields
  id: string | undefined
  /** The branches that hold it, once for each field or item that does. */
  parents: Bag<Node>
  /** The last move that found it to be part of the data. */
  reachedIn: number
  /** Whether it is among the news. */
  isNews: boolean
}

/** A move from one version of the data to another. */
interface Move {
  /** The nodes that got a branch, outermost first, and the branch that each had before, if any. */
  readonly filled: Node[]
  readonly formerBranches: (Fields | undefined)[]
  /** The nodes that lost a parent. */
  readonly loosened: Node[]
  /** The copies that lost their node. */
  readonly removed: Copy[]
}

/**
 * An index of one version of some data. Data is never modified, so the index moves to another
 * version by looking only at the branches that the two do not share.
 */
export class Outline {
  private readonly nodes = new Map<unknown, Node>()
  private readonly copies = new Map<string, Bag<Node>>()
  /** Holds the data as its one item, so that the data's outermost branch is a child like any other. */
  private readonly top = createNode(holderOf(undefined))
  private news: Node[] = []
  private lost = new Set<string>()

  constructor(private readonly idOf: IdOf) {}

  /** Whether the data has a copy of an entity. */
  has(id: string): boolean {
    return this.copies.has(id)
  }

  /** The copies of an entity in the data. */
  copiesOf(id: string): Fields[] {
    return branchesIn(this.copies.get(id))
  }

  /** The copies in `data` that are not in this version, and whether the two share any branch. */
  compare(data: unknown): { copies: Copy[]; overlaps: boolean } {
    const copies: Copy[] = []
    let overlaps = false
    branchesOf(data, (branch) => {
      if (this.nodes.has(branch)) return (overlaps = true)
      const id = this.idOf(branch)
      if (id !== undefined) copies.push({ id, branch })
      return false
    })
    return { copies, overlaps }
  }

  /** Makes this the index of `data`. */
  moveTo(data: unknown): this {
    if (data !== this.data) this.move(data)
    return this
  }

  /** Moves to `data`, and tells which copies came and which went. */
  diffTo(data: unknown): { added: Copy[]; removed: Copy[] } {
    const { filled, removed } = this.move(data)
    // A copy that has changed its place may have changed its node too.
    const old = new Set(removed.map(({ branch }) => branch))
    return {
      added: filled
        .filter(isCopy)
        .flatMap(({ id, branch }) => (old.has(branch) ? [] : { id, branch })),
      removed: removed.filter(({ branch }) => !this.nodes.has(branch)),
    }
  }

  /** The data with the changes that `changesOf` gives for the copies of some entities. */
  rewrite(ids: string[], changesOf: (branch: Fields) => FieldChanges): unknown {
    const changed = new Map<Node, Fields>()
    for (const id of ids) {
      for (const node of itemsOf(this.copies.get(id))) {
        const { branch } = node
        const changes = changesOf(branch)
        if (changes.some(([name, value]) => isBranch(value) || isBranch(branch[name]))) {
          return this.reshape(ids, changesOf)
        }
        if (changes.length) changed.set(node, withFields(branch, changes))
      }
    }
    return changed.size ? this.replace(changed) : this.data
  }

  /** The copies that have come since the last call, and the entities whose last copy has gone. */
  takeNews(): { found: readonly Copy[]; lost: string[] } {
    const { news, lost } = this
    this.news = []
    this.lost = new Set()
    for (const node of news) node.isNews = false
    return { found: news.filter(isCopy), lost: [...lost].filter((id) => !this.has(id)) }
  }

  /** Makes every copy count as one that has just come. */
  renew(): void {
    for (const node of this.nodes.values()) this.addNews(node)
  }

  /** Makes this the index of no data. */
  clear(): void {
    for (const id of this.copies.keys()) this.lost.add(id)
    this.news = []
    this.nodes.clear()
    this.copies.clear()
    this.top.branch = holderOf(undefined)
  }

  private get data(): unknown {
    return this.top.branch[0]
  }

  /** A rewrite that adds or removes branches. The index stays where it is. */
  private reshape(ids: string[], changesOf: (branch: Fields) => FieldChanges): unknown {
    return rewrite(this.data, changesOf, {
      starts: ids.flatMap((id) => this.copiesOf(id)),
      parentsOf: (branch) => {
        const node = this.nodes.get(branch)
        return node && branchesIn(node.parents)
      },
    })
  }

  /** A rewrite that leaves every branch in its place, so that the index follows with no search. */
  private replace(changed: Map<Node, Fields>): unknown {
    const { nodes } = this
    const copies = new Map<Fields, Fields>()
    for (const node of changed.keys()) this.addNews(node)
    for (const [node, copy] of changed) {
      copies.set(node.branch, copy)
      for (const parent of itemsOf(node.parents)) {
        if (!changed.has(parent)) changed.set(parent, withFields(parent.branch))
      }
    }
    for (const copy of copies.values()) pointToCopies(copy, copies)

    let hasNewIds = false
    for (const [node, copy] of changed) {
      if (nodes.delete(node.branch)) nodes.set(copy, node)
      node.branch = copy
      const id = this.idOf(copy)
      hasNewIds ||= id !== node.id
      this.setId(node, id)
    }
    // An edit may change a field that an id is made from.
    if (hasNewIds) this.renew()
    return this.data
  }

  private move(data: unknown): Move {
    const move: Move = { filled: [], formerBranches: [], loosened: [], removed: [] }
    const { top } = this
    const former = top.branch
    top.branch = holderOf(data)
    top.reachedIn++
    try {
      this.relink(move, top, former)
      for (let at = 0; at < move.filled.length; at++) {
        this.relink(move, move.filled[at]!, move.formerBranches[at])
      }
      for (const node of move.loosened) this.dropIfCutOff(move, node)
    } catch (error) {
      // A getter in the data has thrown, which leaves the index half moved.
      this.clear()
      throw error
    }
    return move
  }

  /** Gives a node the children of its branch, in place of those of its `former` branch. */
  private relink(move: Move, parent: Node, former: Fields | undefined): void {
    if (!former) return this.linkAll(move, parent)
    const { before, after } = differences(childrenOf(former), childrenOf(parent.branch))
    for (const child of before) this.unlink(move, parent, child)
    // Children that have only changed their place come first, so that no newcomer takes their node.
    const isKnown = after.map((child) => this.nodes.has(child))
    after.forEach((child, at) => isKnown[at] && this.link(move, parent, child as Fields))
    after.forEach((child, at) => {
      if (!isKnown[at] && isBranch(child)) this.link(move, parent, child, before[at])
    })
  }

  /** This runs for each row of a new list, and unlike `childrenOf` it allocates nothing. */
  private linkAll(move: Move, parent: Node): void {
    const { branch } = parent
    if (Array.isArray(branch)) {
      for (const child of branch) if (isBranch(child)) this.link(move, parent, child)
      return
    }
    for (const name in branch) {
      const child = branch[name]
      if (isBranch(child) && hasField(branch, name)) this.link(move, parent, child)
    }
  }

  /** A new branch takes over the node of the one that it replaces, and so the children that stay. */
  private link(move: Move, parent: Node, branch: Fields, replaced?: unknown): void {
    let node = this.nodes.get(branch)
    if (!node) {
      const spare = replaced === undefined ? undefined : this.nodes.get(replaced)
      node = spare && !spare.parents ? spare : createNode(branch)
      move.filled.push(node)
      move.formerBranches.push(node === spare ? node.branch : undefined)
      if (node === spare) this.vacate(move, node)
      node.branch = branch
      this.nodes.set(branch, node)
      this.setId(node, this.idOf(branch))
      this.addNews(node)
    }
    node.parents = withItem(node.parents, parent)
    node.reachedIn = this.top.reachedIn
  }

  private unlink(move: Move, parent: Node, child: unknown): void {
    const node = typeof child === 'object' && this.nodes.get(child)
    if (!node) return
    node.parents = withoutItem(node.parents, parent)
    move.loosened.push(node)
  }

  /** Having a parent proves nothing, since the branches of a cycle hold each other. */
  private dropIfCutOff(move: Move, node: Node): void {
    const now = this.top.reachedIn
    if (node.reachedIn === now || this.nodes.get(node.branch) !== node) return
    const above = new Set([node])
    for (const { parents } of above) {
      for (const parent of itemsOf(parents)) {
        if (parent.reachedIn === now) return void (node.reachedIn = now)
        above.add(parent)
      }
    }
    for (const dropped of above) {
      this.vacate(move, dropped)
      this.setId(dropped, undefined)
      for (const child of childrenOf(dropped.branch)) this.unlink(move, dropped, child)
    }
  }

  private vacate(move: Move, { id, branch }: Node): void {
    this.nodes.delete(branch)
    if (id !== undefined) move.removed.push({ id, branch })
  }

  private setId(node: Node, id: string | undefined): void {
    const { copies } = this
    if (node.id === id) return
    if (node.id !== undefined) {
      const others = withoutItem(copies.get(node.id), node)
      if (!others) {
        copies.delete(node.id)
        this.lost.add(node.id)
      }
    }
    node.id = id
    if (id === undefined) return
    const bag = copies.get(id)
    const larger = withItem(bag, node)
    if (larger !== bag) copies.set(id, larger)
  }

  private addNews(node: Node): void {
    if (node.isNews || node.id === undefined) return
    node.isNews = true
    this.news.push(node)
  }
}

function createNode(branch: Fields): Node {
  return { branch, id: undefined, parents: undefined, reachedIn: 0, isNews: false }
}

function holderOf(data: unknown): Fields {
  return [data] as unknown as Fields
}

function isCopy(node: Node): node is Node & Copy {
  return node.id !== undefined
}

function branchesIn(nodes: Bag<Node>): Fields[] {
  const branches = []
  for (const { branch } of itemsOf(nodes)) branches.push(branch)
  return branches
}

/** The items of two lists that are not in the same place in both, counted from either end, in pairs. */
function differences(
  one: readonly unknown[],
  other: readonly unknown[],
): { before: unknown[]; after: unknown[] } {
  let [oneEnd, otherEnd] = [one.length, other.length]
  while (oneEnd && otherEnd && one[oneEnd - 1] === other[otherEnd - 1]) {
    oneEnd--
    otherEnd--
  }
  const before = []
  const after = []
  for (let at = 0; at < oneEnd || at < otherEnd; at++) {
    const old = at < oneEnd ? one[at] : undefined
    const item = at < otherEnd ? other[at] : undefined
    if (old === item) continue
    before.push(old)
    after.push(item)
  }
  return { before, after }
}
