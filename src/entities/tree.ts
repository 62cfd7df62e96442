// A node for each branch of some data that may hold a copy, which knows the branches that hold it.
// Data is never modified, so the tree moves to another version by looking only at what differs.

import type { Fields } from '../cache'
import { itemsOf, withItem, withoutItem } from './bag'
import type { Copy, IdOf } from './copies'
import { childrenOf, hasField, mayHoldCopy } from './graph'
import type { Node, Roster } from './roster'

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

/** The nodes of one version of some data. It keeps `roster` in step. */
export class Tree {
  readonly nodes = new Map<unknown, Node>()
  /** Holds the data as its one item, so that the data's outermost branch is a child like any other. */
  private readonly top = createNode(holderOf(undefined))

  constructor(
    private readonly idOf: IdOf,
    private readonly roster: Roster,
  ) {}

  get data(): unknown {
    return this.top.branch[0]
  }

  /** Every node, outermost first. */
  walk(): Node[] {
    const now = ++this.top.reachedIn
    const walked = [this.top]
    for (const { branch } of walked) {
      for (const child of childrenOf(branch)) {
        const node = typeof child === 'object' && this.nodes.get(child)
        if (!node || node.reachedIn === now) continue
        node.reachedIn = now
        walked.push(node)
      }
    }
    return walked
  }

  /** Gives a node a copy of its branch with the same children, and if `isEdited` other values. */
  swap(node: Node, branch: Fields, isEdited: boolean): void {
    if (this.nodes.delete(node.branch)) this.nodes.set(branch, node)
    node.branch = branch
    // An id may be made from a child's fields.
    const id = this.idOf(branch)
    if (isEdited || id !== node.id) this.roster.enter(node, id)
  }

  /** Makes this the tree of no data. */
  clear(): void {
    this.roster.clear()
    this.nodes.clear()
    this.top.branch = holderOf(undefined)
  }

  /** Makes this the tree of `data`. */
  move(data: unknown): Move {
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
      if (!isKnown[at] && mayHoldCopy(child)) this.link(move, parent, child, before[at])
    })
  }

  /** This runs for each row of a new list, and unlike `childrenOf` it allocates nothing. */
  private linkAll(move: Move, parent: Node): void {
    const { branch } = parent
    if (Array.isArray(branch)) {
      for (const child of branch) if (mayHoldCopy(child)) this.link(move, parent, child)
      return
    }
    for (const name in branch) {
      const child = branch[name]
      if (mayHoldCopy(child) && hasField(branch, name)) this.link(move, parent, child)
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
      this.roster.enter(node, this.idOf(branch))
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
      this.roster.leave(dropped)
      for (const child of childrenOf(dropped.branch)) this.unlink(move, dropped, child)
    }
  }

  private vacate(move: Move, { id, branch }: Node): void {
    this.nodes.delete(branch)
    if (id !== undefined) move.removed.push({ id, branch })
  }
}

function createNode(branch: Fields): Node {
  return { branch, id: undefined, parents: undefined, reachedIn: 0, isNews: false }
}

function holderOf(data: unknown): Fields {
  return [data] as unknown as Fields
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
