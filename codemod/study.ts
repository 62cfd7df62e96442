// Works out, for each site, its keys and whether it has a direct form.

import { ts } from 'ts-morph'
import type { App } from './app'
import { studyMethod } from './direct/methods'
import { studyMutation } from './direct/mutations'
import { PLAIN_OPTIONS, studyOptions, studyReadingHook } from './direct/queries'
import { resultTrail } from './direct/results'
import { mapTypeArguments, mayBeSpecial } from './direct/values'
import { findSites } from './find'
import { followType } from './flow'
import { rootsOf } from './keys'
import { studyMock, studySpy } from './mocks'
import { indexReferences } from './references'
import { isSharedOnServer } from './server'
import { adapt, argumentsOf, tie, type Site, type Survey } from './site'
import { asLiteral, nameOf, propertyOf, valueOf } from './syntax'

const RESULT_TYPES: Record<string, [name: string, ...Parameters<typeof mapTypeArguments>[1]]> = {
  UseQueryResult: ['FetchResult', [0]],
  UseSuspenseQueryResult: ['SuspenseFetchResult', [0]],
  UseInfiniteQueryResult: ['InfiniteResult', [-1, 'unknown'], [-1, 'unknown'], [0]],
  UseMutationResult: ['MutationResult', [2, 'unknown'], [0]],
}

function studyResultType(survey: Survey, site: Site): void {
  const [name, ...order] = RESULT_TYPES[site.name] ?? []
  if (!name) return adapt(site, `${site.name} has no direct counterpart`)
  const { node, nameNode } = site
  site.edits.push((output) => output(node).replace(nameNode, output(node).use('main', name, true)))
  mapTypeArguments(site, order)
  followType(resultTrail(survey, site), node)
}

/** The defaults that a `new QueryClient` gives to queries or mutations, if they can be read. */
function defaultsOf(
  survey: Survey,
  client: Site,
  kind: string,
): readonly ts.ObjectLiteralElementLike[] | undefined {
  let value = argumentsOf(client)[0]
  for (const name of ['defaultOptions', kind, '']) {
    if (!value) return []
    const literal = asLiteral(survey.sourceOf(value))
    if (!literal || literal.properties.some(ts.isSpreadAssignment)) return undefined
    if (!name) return literal.properties
    value = propertyOf(literal, name)
  }
}

/** Sends through adapters all that depends on a default, or a watcher, which only they know. */
function applyDefaults(survey: Survey, clients: Site[]): void {
  const adaptAll = (test: (site: Site) => boolean, reason: string): void =>
    survey.sites.filter(test).forEach((site) => adapt(site, reason))
  const isRead = ({ role }: Site): boolean => role === 'read'
  const isWrite = ({ role }: Site): boolean => role === 'write'
  for (const client of clients) {
    const queries = defaultsOf(survey, client, 'queries')
    if (!queries) adaptAll(isRead, "its client's defaults are worked out")
    for (const property of queries ?? []) {
      const name = nameOf(property) ?? ''
      const isShared =
        /^(retry|retryDelay|notifyOnChangeProps)$/.test(name) ||
        (name === 'networkMode' && /offlineFirst/.test(property.getText())) ||
        (PLAIN_OPTIONS.has(name) && !mayBeSpecial(survey, valueOf(property)))
      if (!isShared) adaptAll(isRead, `its client has a default ${name}`)
    }
    const mutations = defaultsOf(survey, client, 'mutations')
    if (!mutations?.every((property) => /^retry: (0|false)$/.test(property.getText()))) {
      adaptAll(isWrite, 'its client has defaults for mutations')
    }
  }

  for (const site of survey.sites) {
    if (
      /^(MutationCache|use(IsMutating|MutationState)|isMutating|setMutationDefaults|getMutationCache)$/.test(
        site.name,
      )
    ) {
      adaptAll(isWrite, `the app uses ${site.name}`)
    }
    if (site.role !== 'cache' || !needsRecords(site)) continue
    const sharesKey = ({ roots }: Site): boolean =>
      roots.some((root) => site.roots.some((own) => !own || !root || own === root))
    adaptAll((other) => isRead(other) && sharesKey(other), `${site.name} needs to know its options`)
  }
}

/** Whether a call needs what only the adapters record: a query's options, or who uses it. */
function needsRecords(site: Site): boolean {
  if (nameOf(site.node.parent) === 'clear' && ts.isPropertyAccessExpression(site.node.parent))
    return false
  const filters = argumentsOf(site)[0]?.getText() ?? ''
  if (/^(setQueryDefaults|getQueryCache)$/.test(site.name)) return true
  if (/QueryData$/.test(site.name)) return false
  return /\b(type|stale):|refetchType:(?!\s*.(none|all|active)\b)|isActive|isStale|getObserversCount/.test(
    filters,
  )
}

/** Finds and studies the sites of an app. */
export function study(app: App): Survey {
  const survey: Survey = {
    ...app,
    ...indexReferences(app),
    sites: [],
    carriers: new Map(),
    libraries: new Set(),
    notes: [],
  }
  findSites(survey)
  const { sites } = survey
  const clients = sites.filter(
    ({ name, node }) => name === 'QueryClient' && ts.isNewExpression(node),
  )
  const retrying = clients.filter((client) =>
    defaultsOf(survey, client, 'queries')?.some((property) => nameOf(property) === 'retry'),
  )
  const retries = !retrying.length ? 'none' : retrying.length === clients.length ? 'all' : 'some'

  for (const site of sites) {
    const { role } = site
    site.roots = rootsOf(survey, site)
    site.whyKept ??= survey.whyFixed(site.node.getSourceFile())
    if (role === 'cache' || (role === 'read' && site.receiver)) studyMethod(survey, site, retries)
    else if (role === 'read') studyReadingHook(survey, site)
    else if (role === 'options') studyOptions(survey, site)
    else if (role === 'write') studyMutation(survey, site)
    else if (role === 'result') studyResultType(survey, site)
    else if (role === 'mock') studyMock(survey, site)
    else if (role === 'spy') studySpy(survey, site)
  }
  for (const site of sites) {
    for (const inflow of site.inflows) {
      const source = survey.carriers.get(inflow)
      if (source) tie(site, source)
      else if (site.role === 'result' || ts.isReturnStatement(inflow.parent)) {
        adapt(site, 'its function may return something else')
      } else adapt(site, 'its options are not written out')
    }
  }
  applyDefaults(survey, clients)
  for (const { node } of clients.filter((client) => isSharedOnServer(survey, client))) {
    const note =
      'On a server this client can show one visitor the data of another, which takes `user: false`. ' +
      'If the app has accounts, make a client for each request instead.'
    survey.notes.push([node, note])
  }
  return survey
}
