// Where the copies of each entity are in one entry's data, so that changing one needs no search.

import type { Fields } from '../cache'
import { itemsOf, type Bag } from './bag'
import type { Copy, IdOf } from './copies'
import {
  branchesOf,
  childrenOf,
  isBranch,
  mayHoldCopy,
  pointToCopies,
  rewrite,
  withFields,
  type FieldChanges,
} from './graph'
import { isCopy, Roster, type Node } from './roster'
import { Tree } from './tree'

/** An index of one version of some data. Moving it to another costs what differs between the two. */
export class Outline {
  private readonly roster = new Roster()
  private readonly tree: Tree

  constructor(private readonly idOf: IdOf) {
    this.tree = new Tree(idOf, this.roster)
  }

  /** Whether the data has a copy of an entity. */
  has(id: string): boolean {
    return !!this.roster.nodesOf(id)
  }

  /** The copies of an entity in the data. */
  copiesOf(id: string): Fields[] {
    return branchesIn(this.roster.nodesOf(id))
  }

  /** Whether `data` may have a branch of this version. */
  mayOverlap(data: unknown): boolean {
    const { nodes } = this.tree
    // Giving up ends a cycle too, and is much cheaper than remembering each branch.
    const limit = 2 * nodes.size + 100
    const branches = isBranch(data) ? [data] : []
    for (const branch of branches) {
      if (nodes.has(branch) || branches.length > limit) return true
      for (const child of childrenOf(branch)) if (mayHoldCopy(child)) branches.push(child)
    }
    return false
  }

  /** The copies in `data` that are not in this version. */
  newCopiesIn(data: unknown): Copy[] {
    const isOld = (branch: Fields): boolean => this.tree.nodes.has(branch)
    const copies: Copy[] = []
    for (const branch of branchesOf(data, isOld)) {
      const id = isOld(branch) ? undefined : this.idOf(branch)
      if (id !== undefined) copies.push({ id, branch })
    }
    return copies
  }

  /** Makes this the index of `data`. */
  moveTo(data: unknown): this {
    if (data !== this.tree.data) this.tree.move(data)
    return this
  }

  /** The same, and every copy counts as one that has just come, outermost first. */
  renewAt(data: unknown): this {
    const hadBranches = this.tree.nodes.size > 0
    this.moveTo(data)
    if (hadBranches) this.roster.setNews(this.tree.walk())
    return this
  }

  /** Moves to `data`, and tells which copies came and which went. */
  diffTo(data: unknown): { added: Copy[]; removed: Copy[] } {
    const { filled, removed } = this.tree.move(data)
    // A copy that has changed its place may have changed its node too.
    const old = new Set(removed.map(({ branch }) => branch))
    return {
      added: filled
        .filter(isCopy)
        .flatMap(({ id, branch }) => (old.has(branch) ? [] : { id, branch })),
      removed: removed.filter(({ branch }) => !this.tree.nodes.has(branch)),
    }
  }

  /** The data with the changes that `changesOf` gives for the copies of some entities. */
  rewrite(ids: string[], changesOf: (branch: Fields) => FieldChanges): unknown {
    const changed = new Map<Node, Fields>()
    for (const id of ids) {
      for (const node of itemsOf(this.roster.nodesOf(id))) {
        const { branch } = node
        const changes = changesOf(branch)
        if (changes.some(([name, value]) => isBranch(value) || isBranch(branch[name]))) {
          return this.reshape(ids, changesOf)
        }
        if (changes.length) changed.set(node, withFields(branch, changes))
      }
    }
    return changed.size ? this.replace(changed) : this.tree.data
  }

  /** The copies that have come since the last call, and the entities whose last copy has gone. */
  takeNews(): { found: readonly Copy[]; lost: string[] } {
    return this.roster.takeNews()
  }

  /** Makes this the index of no data. */
  clear(): void {
    this.tree.clear()
  }

  /** A rewrite that adds or removes branches. The index stays where it is. */
  private reshape(ids: string[], changesOf: (branch: Fields) => FieldChanges): unknown {
    return rewrite(this.tree.data, changesOf, {
      starts: ids.flatMap((id) => this.copiesOf(id)),
      parentsOf: (branch) => {
        const node = this.tree.nodes.get(branch)
        return node && branchesIn(node.parents)
      },
    })
  }

  /** A rewrite that leaves every branch in its place, so that the index follows with no search. */
  private replace(changed: Map<Node, Fields>): unknown {
    const edited = new Set(changed.keys())
    const copies = new Map<Fields, Fields>()
    for (const [node, copy] of changed) {
      copies.set(node.branch, copy)
      for (const parent of itemsOf(node.parents)) {
        if (!changed.has(parent)) changed.set(parent, withFields(parent.branch))
      }
    }
    for (const copy of copies.values()) pointToCopies(copy, copies)
    for (const [node, copy] of changed) this.tree.swap(node, copy, edited.has(node))
    return this.tree.data
  }
}

function branchesIn(nodes: Bag<Node>): Fields[] {
  const branches = []
  for (const { branch } of itemsOf(nodes)) branches.push(branch)
  return branches
}
