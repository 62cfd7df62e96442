// Which nodes of a tree are copies of which entity, and which of them have come or gone.

import type { Fields } from '../cache'
import { withItem, withoutItem, type Bag } from './bag'
import type { Copy } from './copies'

/** One branch of some data. */
export interface Node {
  branch: Fields
  id: string | undefined
  /** The branches that hold it, once for each field or item that does. */
  parents: Bag<Node>
  /** The last walk that found it to be part of the data. */
  reachedIn: number
  /** Whether it is among the news. */
  isNews: boolean
}

/** Whether a node stands for an entity. */
export function isCopy(node: Node): node is Node & Copy {
  return node.id !== undefined
}

/** The nodes of each entity. */
export class Roster {
  private readonly copies = new Map<string, Bag<Node>>()
  private news: Node[] = []
  private lost = new Set<string>()

  /** The nodes that are copies of an entity. */
  nodesOf(id: string): Bag<Node> {
    return this.copies.get(id)
  }

  /** Lists a node that has a new branch under that branch's id, and among the news. */
  enter(node: Node, id: string | undefined): void {
    if (node.id !== id) {
      this.leave(node)
      node.id = id
      if (id !== undefined) this.copies.set(id, withItem(this.copies.get(id), node))
    }
    this.addNews(node)
  }

  /** Takes a node off the list of its entity. */
  leave(node: Node): void {
    const { id } = node
    node.id = undefined
    if (id === undefined || withoutItem(this.copies.get(id), node)) return
    this.copies.delete(id)
    this.lost.add(id)
  }

  /** The copies that have come since the last call, and the entities whose last copy has gone. */
  takeNews(): { found: readonly Copy[]; lost: string[] } {
    const found = this.news.filter(isCopy)
    const lost = [...this.lost].filter((id) => !this.copies.has(id))
    this.setNews([])
    this.lost.clear()
    return { found, lost }
  }

  /** Makes the copies among these nodes the news. */
  setNews(nodes: Node[]): void {
    for (const node of this.news) node.isNews = false
    this.news = []
    for (const node of nodes) this.addNews(node)
  }

  /** Loses every entity. */
  clear(): void {
    for (const id of this.copies.keys()) this.lost.add(id)
    this.news = []
    this.copies.clear()
  }

  private addNews(node: Node): void {
    if (node.isNews || node.id === undefined) return
    node.isNews = true
    this.news.push(node)
  }
}
