// Rewrites the client, its provider, hydration and the devtools.

import { ts } from 'ts-morph'
import type { Module } from './names'
import { type Output } from './output'
import { isSharedOnServer } from './server'
import type { Mode, Site, Survey } from './site'
import { nameOf } from './syntax'

/** Gives a site's name, and that of its closing tag, to one of our exports. */
export function renameTo(output: Output, site: Site, module: Module, name: string): void {
  const { node, nameNode } = site
  const file = output(node)
  const local = file.use(
    module,
    name,
    ts.isPartOfTypeNode(nameNode) || ts.isTypeReferenceNode(node),
  )
  if (local === nameNode.getText()) return
  if (ts.isShorthandPropertyAssignment(nameNode.parent)) file.append(nameNode, `: ${local}`)
  else file.replace(nameNode, local)
  if (ts.isJsxElement(node)) file.replace(node.closingElement.tagName, local)
}

function attributesOf({ node }: Site): readonly ts.JsxAttributeLike[] {
  const tag = ts.isJsxElement(node) ? node.openingElement : node
  return (tag as Partial<ts.JsxOpeningElement>).attributes?.properties ?? []
}

function clientGivenTo(provider: Site): ts.Expression | undefined {
  const attribute = attributesOf(provider).find((item) => nameOf(item) === 'client')
  return ((attribute as ts.JsxAttribute | undefined)?.initializer as ts.JsxExpression)?.expression
}

function isCallOf(node: ts.Node | undefined, name: string): node is ts.CallExpression {
  return !!node && ts.isCallExpression(node) && node.expression.getText() === name
}

/** Whether an earlier run has put our provider inside TanStack's. */
function hasOurProvider({ node }: Site): boolean {
  return /^<[^>]*>\s*<\w*FetchProvider\b/.test(node.getText())
}

/** Whether a site that stays must work for our cache too. */
export function servesBoth({ name }: Site): boolean {
  return /^(QueryClientProvider|(de)?hydrate|HydrationBoundary|(focus|online)Manager)$/.test(name)
}

/** Why such a site cannot be made to, if it cannot. */
export function whyNotShared(site: Site): string | undefined {
  const { name, node } = site
  if (name === 'QueryClientProvider') return whyNotNested(site)
  if (name === 'hydrate') return 'only HydrationBoundary can'
  if (name === 'HydrationBoundary' && attributesOf(site).length > 1)
    return 'it has more than a state'
  const isShared = isCallOf(node.parent, 'dehydrateBoth') || nameOf(node.parent.parent) === 'theirs'
  if (node === site.nameNode && !isShared && !/Manager$/.test(name)) return 'it is passed on'
}

function whyNotNested(provider: Site): string | undefined {
  const client = clientGivenTo(provider)
  if (!client || !ts.isJsxElement(provider.node)) return 'it is not written out with its children'
  // It is needed twice, and anything else might make a second client.
  const isName = ts.isIdentifier(client) || ts.isPropertyAccessExpression(client)
  if (!isName && !hasOurProvider(provider)) return 'its client is not in a variable'
}

function rewriteClient(survey: Survey, output: Output, site: Site): void {
  const { node, nameNode } = site
  const file = output(node)
  const { arguments: given } = node as ts.NewExpression
  const options = isSharedOnServer(survey, site) ? ', { user: false }' : ''
  const head = { start: node.getStart(), end: given?.length ? nameNode.end : node.end }
  file.replace(
    head,
    file.use('adapters', 'toClient'),
    given?.length ? '' : `(${options && '{}'}${options})`,
  )
  if (given?.[0] && options) file.append(given[0], options)
}

/** Puts our provider inside TanStack's, with the client that goes with theirs. */
function nestProvider(output: Output, site: Site, mode: Mode): void {
  const element = site.node as ts.JsxElement
  const file = output(element)
  const client = clientGivenTo(site)!
  if (mode === 'ours' && !isCallOf(client, 'queryClientOf')) {
    file.wrap(client, `${file.use('adapters', 'queryClientOf')}(`, ')')
  }
  if (hasOurProvider(site)) return
  const provider = file.use('main', 'FetchProvider')
  const ours =
    mode === 'ours' ? client.getText() : `${file.use('adapters', 'clientOf')}(${client.getText()})`
  file.append(element.openingElement, `<${provider} client={${ours}}>`)
  file.insert(element.closingElement.getStart(), `</${provider}>`)
}

function rewriteDevtools(output: Output, site: Site): void {
  const attributes = attributesOf(site)
  const names = new Map([
    ['initialIsOpen', 'defaultOpen'],
    ['buttonPosition', 'corner'],
    ['theme', 'theme'],
  ])
  const isKept = (item: ts.JsxAttributeLike): boolean =>
    names.has(nameOf(item) ?? '') && !/relative/.test(item.getText())
  renameTo(output, site, 'devtools', 'FetchDevtools')
  if (site.name.endsWith('Panel')) output(site.node).append(site.nameNode, ' inline')
  for (const item of attributes) {
    if (isKept(item))
      output(item).replace((item as ts.JsxAttribute).name, names.get(nameOf(item)!)!)
    else output(item).replace({ start: item.pos, end: item.end })
  }
}

/** Rewrites a site of the role `setup` that moves. */
export function rewriteSetup(survey: Survey, output: Output, site: Site): void {
  const { name, node } = site
  if (name === 'QueryClient') {
    if (ts.isNewExpression(node)) rewriteClient(survey, output, site)
    else renameTo(output, site, 'core', 'Client')
  } else if (name === 'useQueryClient') renameTo(output, site, 'main', 'useClient')
  else if (name === 'QueryClientProvider') {
    const client = clientGivenTo(site)
    renameTo(output, site, 'main', 'FetchProvider')
    if (isCallOf(client, 'queryClientOf')) output(node).replace(client, client.arguments[0]!)
  } else if (name === 'HydrationBoundary') renameTo(output, site, 'main', 'Hydrate')
  else if (name === 'dehydrate') renameTo(output, site, 'adapters', name)
  else if (name.startsWith('ReactQueryDevtools')) rewriteDevtools(output, site)
  else renameTo(output, site, 'core', name)
}

/** Has a site that stays serve our client too, if it must and an earlier run has not. */
export function shareSite(output: Output, site: Site, mode: Mode): void {
  const { name, node, nameNode } = site
  const wrapIn = (wrapper: string): void => {
    if (isCallOf(node.parent, wrapper)) return
    output(node).wrap(node, `${output(node).use('adapters', wrapper)}(`, ')')
  }
  if (name === 'QueryClientProvider') nestProvider(output, site, mode)
  else if (name === 'QueryClient' && mode === 'ours') wrapIn('clientOf')
  else if (/^(focus|online)Manager$/.test(name) && !ts.isTypeQueryNode(node.parent))
    wrapIn('shareManager')
  else if (name === 'dehydrate' && ts.isCallExpression(node)) {
    const head = { start: nameNode.getStart(), end: node.arguments.pos }
    output(node).replace(head, `${output(node).use('adapters', 'dehydrateBoth')}(`, nameNode, ', ')
  } else if (name === 'HydrationBoundary' && node !== nameNode) {
    renameTo(output, site, 'hooks', 'HydrateBoth')
    output(node).append(nameNode, ` theirs={${nameNode.getText()}}`)
  }
}
