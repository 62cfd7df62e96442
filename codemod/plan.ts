// Decides the way of each site, from what each could do alone.

import { ts } from 'ts-morph'
import { placeOf } from './app'
import { servesBoth, whyNotShared } from './setup'
import { argumentsOf, type Mode, type Site, type Survey, type Way } from './site'
import { asLiteral, isDependency, isWithin } from './syntax'

/** One site's way, and the reason if that is not direct. */
export interface Decision {
  way: Way
  reason?: string | undefined
}

/** What will be done. */
export interface Plan {
  mode: Mode
  decisions: Map<Site, Decision>
  /** The calls whose client is ours even in the mode `theirs`. */
  onOwnClient: Set<Site>
}

const isActive = ({ role }: Site): boolean => /^(read|write|cache|other)$/.test(role)
const isList = ({ name, role }: Site): boolean => role === 'pages' || /infinite/i.test(name)
const isWrite = ({ role, name }: Site): boolean => role === 'write' || /Mutat/.test(name)

class Planner {
  readonly decisions = new Map<Site, Decision>()
  readonly onOwnClient = new Set<Site>()
  readonly sites: Site[]
  hasChanged = false

  constructor(readonly survey: Survey) {
    this.sites = survey.sites
    for (const site of this.sites) {
      const { whyKept, whyAdapted } = site
      const way = whyKept ? 'stay' : whyAdapted ? 'adapter' : 'direct'
      this.decisions.set(site, { way, reason: whyKept ?? whyAdapted })
    }
  }

  wayOf = (site: Site): Way => this.decisions.get(site)!.way
  stays = (site: Site): boolean => this.wayOf(site) === 'stay'

  /** Gives sites a lesser way. It is never raised again, so deciding comes to an end. */
  lower(sites: Iterable<Site>, way: 'adapter' | 'stay', reason: string | undefined): void {
    for (const site of sites) {
      if (this.stays(site) || this.wayOf(site) === way) continue
      this.decisions.set(site, { way, reason })
      this.hasChanged = true
    }
  }

  keepAll(cause: Site, because: string): void {
    this.lower(this.sites, 'stay', `${cause.name} at ${placeOf(cause.node)} ${because}`)
  }

  /** A key lives in one cache: where a use of it stays, the others do. */
  keepSharedKeys(): void {
    const kept = new Map<string | undefined, Site>()
    for (const site of this.sites.filter(this.stays)) {
      // What `queryOptions` returns can be handed to an adapter, unless it holds a refused option.
      if (site.role === 'options' && !/^the option/.test(site.whyKept ?? '')) continue
      for (const root of site.roots) if (!kept.has(root)) kept.set(root, site)
      // A hook's unknown key may be in either cache, and calls then act on both. But a call that
      // stays acts on TanStack's alone.
      if (site.role !== 'read' && site.roots.includes(undefined)) {
        return this.keepAll(site, 'stays, and may use any key')
      }
    }
    kept.delete(undefined)
    const call = this.sites.find(
      (site) => site.role === 'cache' && site.whyKept && site.roots.length,
    )
    for (const site of this.sites) {
      const cause = site.roots.map((root) => kept.get(root)).find(Boolean)
      if (cause && !(site.role === 'cache' && this.hasUnknownRead(false))) {
        this.lower([site], 'stay', `its key is also used at ${placeOf(cause.node)}, which stays`)
      } else if (call && site.role === 'read' && site.roots.includes(undefined)) {
        this.lower([site], 'stay', `its key may be the one at ${placeOf(call.node)}, which stays`)
      }
    }
  }

  hasUnknownRead(staying: boolean): boolean {
    return this.sites.some(
      (site) =>
        site.role === 'read' && this.stays(site) === staying && site.roots.includes(undefined),
    )
  }

  /** What shares a value shares its shape. */
  followTies(): void {
    for (const site of this.sites) {
      const way = this.wayOf(site)
      if (way === 'direct' || !site.ties.size) continue
      const place = placeOf(site.node)
      this.lower(site.ties, 'adapter', 'it shares a value with code that needs an adapter')
      if (way === 'stay' && site.role === 'mock')
        this.lower(site.ties, 'stay', `its mock at ${place} stays`)
      if (way === 'stay' && isActive(site)) {
        this.lower(
          [...site.ties].filter((other) => !isActive(other)),
          'stay',
          `${place} stays`,
        )
      }
    }
  }

  /** Infinite queries share the shape of their data, and mutations those who watch them. */
  keepFamilies(): void {
    const together = (family: Site[], isCause: (site: Site) => boolean): void => {
      const cause = family.find((site) => this.stays(site) && isCause(site))
      if (cause) this.lower(family, 'stay', `it goes with ${placeOf(cause.node)}, which stays`)
    }
    const lists = this.sites.filter(isList)
    if (lists.some(({ role }) => role === 'pages')) {
      together(lists, ({ role }) => role === 'read' || role === 'pages')
    }
    const writes = this.sites.filter((site) => isWrite(site) && isActive(site))
    if (writes.some(({ name }) => name !== 'useMutation')) together(writes, () => true)
  }

  get mode(): Mode {
    const needsTheirs = (site: Site): boolean =>
      this.stays(site) && (isActive(site) || site.role === 'setup' || site.role === 'config')
    if (this.sites.some(needsTheirs)) return 'theirs'
    if (!this.survey.libraries.size) return 'alone'
    return this.sites.some(({ name }) => /hydrat/i.test(name)) ? 'theirs' : 'ours'
  }

  /** What serves both caches gets a wrapper, so it must be where that can be written. */
  checkCoexistence(): void {
    for (const site of this.sites.filter(servesBoth)) {
      const fault = this.survey.whyFixed(site.node.getSourceFile()) ?? whyNotShared(site)
      if (fault) this.keepAll(site, `would have to serve both libraries, but ${fault}`)
    }
  }

  /** With two caches, a call whose key may be in either must reach both. */
  reachBothCaches(): void {
    const moved = new Set(
      this.sites
        .filter((site) => site.role === 'read' && !this.stays(site))
        .flatMap(({ roots }) => roots),
    )
    const kept = new Set(
      this.sites
        .filter((site) => site.role === 'read' && this.stays(site))
        .flatMap(({ roots }) => roots),
    )
    const isOurs = (root: string | undefined): boolean =>
      !!root && moved.has(root) && !kept.has(root) && !kept.has(undefined)
    const calls = this.sites.filter(({ role, roots }) => role === 'cache' && !roots.every(isOurs))
    this.lower(calls, 'adapter', "its key may be in TanStack Query's cache too")
    for (const site of calls.filter(({ name }) => name === 'useIsFetching')) {
      this.survey.notes.push([
        site.node,
        "This no longer counts the loads of TanStack Query's cache.",
      ])
    }
  }

  /** In the mode `theirs`, `useQueryClient()` moves if all that it is used for does. */
  decideClientHook(site: Site): void {
    const { parent } = site.node
    const uses =
      ts.isVariableDeclaration(parent) && !parent.type ? this.survey.usesOf(parent) : [site.node]
    const calls = uses
      .filter((use) => !isDependency(use))
      .map((use) => this.sites.find(({ receiver }) => receiver === use))
    if (!this.stays(site) && calls.every((call) => call && !this.stays(call))) {
      for (const call of calls) this.onOwnClient.add(call!)
    } else this.lower([site], 'stay', 'its client serves code that stays')
  }

  /** A helper goes the way of what it is part of. */
  decideHelper(site: Site, mode: Mode): void {
    const owner = this.sites.findLast(
      (other) =>
        other.role !== 'helper' &&
        other !== site &&
        isWithin(site.node, other.node) &&
        !ts.isJsxElement(other.node),
    )
    const takesOptions = (other: Site): boolean =>
      asLiteral(argumentsOf(other)[0])?.properties.some(ts.isSpreadAssignment) ?? true
    const taker = this.sites.find(
      (other) =>
        /^(read|write)$/.test(other.role) &&
        this.stays(other) &&
        isWrite(other) === isWrite(site) &&
        (takesOptions(other) || site.name === 'skipToken'),
    )
    const isForeign = owner
      ? this.stays(owner) || (owner.name === 'QueryClient' && mode !== 'alone')
      : taker
    if (isForeign && !/^(isServer|(Query|Mutation)Key)$/.test(site.name)) {
      this.lower([site], 'stay', `it serves ${placeOf((owner ?? taker)!.node)}, which stays`)
    } else if (
      site.name !== 'isServer' &&
      !(owner && site.name === 'keepPreviousData' && this.wayOf(owner) === 'direct')
    ) {
      this.lower([site], 'adapter', undefined)
    }
  }

  decideSetup(mode: Mode): void {
    const users = [...this.survey.libraries].join(' and ')
    const reason =
      mode === 'ours' ? `${users} needs TanStack Query` : 'some code still needs TanStack Query'
    for (const site of this.sites) {
      const { role, name, node } = site
      const isMaker =
        ts.isNewExpression(node) ||
        servesBoth(site) ||
        name === 'DehydratedState' ||
        role === 'config'
      if (mode === 'theirs' && name === 'useQueryClient') this.decideClientHook(site)
      else if (mode === 'alone' && (name === 'dehydrate' || ts.isNewExpression(node))) {
        this.lower(
          [site],
          'adapter',
          name === 'QueryClient' ? "it keeps TanStack Query's defaults" : undefined,
        )
      } else if (mode !== 'alone' && /^(setup|config)$/.test(role)) {
        if (isMaker || (mode === 'theirs' && name === 'QueryClient'))
          this.lower([site], 'stay', reason)
      } else if (role === 'config') this.lower([site], 'adapter', undefined)
    }
    for (const site of this.sites) if (site.role === 'helper') this.decideHelper(site, mode)
  }
}

/** Decides every site's way. */
export function makePlan(survey: Survey): Plan {
  const planner = new Planner(survey)
  const { sites, decisions, onOwnClient } = planner
  const settle = (): void => {
    do {
      planner.hasChanged = false
      planner.keepSharedKeys()
      planner.followTies()
      planner.keepFamilies()
      if (planner.mode !== 'alone') planner.checkCoexistence()
    } while (planner.hasChanged)
  }
  settle()
  const { mode } = planner
  if (mode !== 'alone') {
    planner.reachBothCaches()
    settle()
    // A second provider would serve nothing.
    if (sites.every((site) => !isActive(site) || planner.stays(site))) {
      planner.lower(sites, 'stay', 'some code still needs TanStack Query')
    }
  }
  planner.decideSetup(mode)
  return { mode, decisions, onOwnClient }
}
