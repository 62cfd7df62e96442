/**
 * State that a feature keeps beside a cache or an entry. The result finds an owner's state, and
 * makes it on first use. It goes when its owner does.
 */
export function lazyWeakMap<Owner extends object, State>(
  create: (owner: Owner) => State,
): (owner: Owner) => State {
  const states = new WeakMap<Owner, State>()
  return (owner) => states.get(owner) ?? states.set(owner, create(owner)).get(owner)!
}
