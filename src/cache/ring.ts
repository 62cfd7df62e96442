// A doubly linked list, closed by a head that is no member. A Set keeps order too, but it leaves a
// gap at each removal, and moving one member to the back again and again costs as much as its size.

/** A ring's head, or what may be a member. Outside a ring it has no neighbours. */
export interface Link {
  previous?: Link
  next?: Link
}

/** The head of an empty ring. Its `next` is the first member, if that is not the head itself. */
export function createRing(): Link {
  const head: Link = {}
  return (head.previous = head.next = head)
}

/** Makes something the last member of a ring. */
export function join(head: Link, link: Link): void {
  link.previous = head.previous
  link.next = head
  head.previous = head.previous!.next = link
}

/** Takes something out of its ring, and says if it was in one. */
export function leave(link: Link): boolean {
  const { previous, next } = link
  if (!next) return false
  previous!.next = next
  next.previous = previous
  link.previous = link.next = undefined
  return true
}
