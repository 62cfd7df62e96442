import type { Rule } from 'eslint'
import type * as ES from 'estree'
import {
  fieldName,
  fieldOf,
  functionAround,
  importOf,
  isFunction,
  isRendered,
  ownName,
  parentOf,
  queriesOf,
  sourcesOf,
  unwrap,
  valueOf,
  variableOf,
} from './syntax'

const VOLATILE = /^(Date\.now|performance\.now|Math\.random|crypto\.randomUUID)$/
/** What keeps all of a value's precision. A rounded time, such as the day, is stable enough. */
const EXACT_METHOD = /^(toISOString|toJSON|toString|getTime|valueOf|stringify)$/
const EXACT_FUNCTION = /^(String|Number|Date|URLSearchParams|encodeURIComponent)$/
const IDENTITY = ['key', 'url', 'params', 'body', 'headers']

function isVolatile(context: Rule.RuleContext, call: ES.CallExpression): boolean {
  const [from] = importOf(context, call.callee)
  if (from) return /^(uuid|nanoid)$/.test(from) && !call.arguments.length
  const root = call.callee.type === 'MemberExpression' ? call.callee.object : call.callee
  if (root.type !== 'Identifier' || variableOf(context, root)?.defs.length) return false
  const name = context.sourceCode.getText(call.callee)
  return VOLATILE.test(name) || (name === 'Date' && !call.arguments.length)
}

/** The parts of an expression whose every change changes it. */
function partsOf(node: ES.Node): (ES.Node | null)[] {
  switch (node.type) {
    case 'ArrayExpression':
      return node.elements
    case 'ObjectExpression':
      return node.properties.map((item) => (item.type === 'Property' ? item.value : item.argument))
    case 'SpreadElement':
      return [node.argument]
    case 'TemplateLiteral':
      return node.expressions
    case 'TaggedTemplateExpression':
      return [node.quasi]
    case 'BinaryExpression':
      return /^[-+*/]$/.test(node.operator) ? [node.left, node.right] : []
    case 'CallExpression':
    case 'NewExpression': {
      const { callee } = node
      if (callee.type === 'Identifier')
        return EXACT_FUNCTION.test(callee.name) ? node.arguments : []
      const isExact = EXACT_METHOD.test(fieldName(callee) ?? '')
      return isExact ? [(callee as ES.MemberExpression).object, ...node.arguments] : []
    }
    default:
      return []
  }
}

/** Whether a variable's object is changed in place, as a date is by `setHours`. */
function isAdjusted(context: Rule.RuleContext, node: ES.Node): boolean {
  const uses = node.type === 'Identifier' ? variableOf(context, node)?.references : undefined
  return !!uses?.some(({ identifier }) =>
    /^set/.test(fieldName(parentOf(identifier as ES.Node)!) ?? ''),
  )
}

/** A time or a random value in a query that a render makes: each render would load anew. */
export const stableQuery: Rule.RuleModule = {
  meta: {
    type: 'problem',
    docs: { description: 'Forbid a query that is different in each render' },
    schema: [],
    messages: {
      volatile:
        '{{ call }} makes this a new query in each render, so its data never shows. Keep the value in state, or round it.',
    },
  },
  create(context) {
    const seen = new Set<ES.Node>()
    function check(given: ES.Node | null | undefined): void {
      if (!given || isAdjusted(context, unwrap(given))) return
      const source = valueOf(context, given)
      // A value from outside any function is made once.
      if (source !== unwrap(given) && !functionAround(source)) return
      for (const node of sourcesOf(context, given)) {
        if (seen.has(node) || isFunction(node) || !functionAround(node)) continue
        seen.add(node)
        const isCall = node.type === 'CallExpression' || node.type === 'NewExpression'
        if (!isCall || !isVolatile(context, node)) partsOf(node).forEach(check)
        else if (isEachRender(node)) {
          const data = { call: context.sourceCode.getText(node) }
          context.report({ node, messageId: 'volatile', data })
        }
      }
    }

    let render: ES.Node | undefined
    /** Whether a node is in the render or in a helper of it, and not in a function around it. */
    function isEachRender(node: ES.Node): boolean {
      for (let outer = functionAround(render!); outer; outer = functionAround(outer)) {
        if (outer === functionAround(node)) return false
      }
      return true
    }

    return {
      CallExpression(call) {
        const owner = functionAround(call)
        if (!/^use/.test(ownName(context, call.callee)) || !isRendered(owner)) return
        render = owner
        for (const query of queriesOf(context, call)) {
          if (query.type !== 'ObjectExpression') check(query)
          else if (functionAround(query)) for (const name of IDENTITY) check(fieldOf(query, name))
        }
      },
    }
  },
}
