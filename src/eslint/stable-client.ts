import type { Rule } from 'eslint'
import type * as ES from 'estree'
import {
  functionAround,
  isFunction,
  isHookCall,
  isRendered,
  ownName,
  parentOf,
  walk,
  type FunctionNode,
} from './syntax'

/** Whether a call's value is kept or may not be made at all: `ref.current ??= …`, `useState(…)`. */
function isGuarded(call: ES.Node, owner: FunctionNode): boolean {
  for (let node = parentOf(call)!; node !== owner; node = parentOf(node)!) {
    if (node.type === 'AssignmentExpression' || node.type === 'IfStatement') return true
    if (isHookCall(node)) return true
  }
  return false
}

/** Whether a component can render again. One with no hook and no provider may be a server's. */
function rendersAgain(context: Rule.RuleContext, { body }: FunctionNode): boolean {
  let isFound = false
  walk(context, body, (node) => {
    const tag =
      (node.type as string) === 'JSXOpeningElement' && (node as ES.Node & { name: object }).name
    const name = tag && { ...tag, type: 'Identifier' }
    isFound ||=
      isHookCall(node) || (!!name && ownName(context, name as ES.Node) === 'FetchProvider')
    return !isFunction(node)
  })
  return isFound
}

/** `createClient()` in a component's body: each render would begin with an empty cache. */
export const stableClient: Rule.RuleModule = {
  meta: {
    type: 'problem',
    docs: { description: 'Forbid making a client in each render' },
    schema: [],
    messages: {
      unstable:
        'This makes a new client, with an empty cache, in each render. Make it outside the component, or with useState(() => {{ name }}()).',
    },
  },
  create: (context) => ({
    CallExpression(call) {
      const name = ownName(context, call.callee)
      const owner = /^(create|to)Client$/.test(name) ? functionAround(call) : undefined
      if (isRendered(owner) && !isGuarded(call, owner) && rendersAgain(context, owner)) {
        context.report({ node: call, messageId: 'unstable', data: { name } })
      }
    },
  }),
}
