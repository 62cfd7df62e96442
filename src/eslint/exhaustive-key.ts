import type { Rule, Scope } from 'eslint'
import type * as ES from 'estree'
import {
  declaratorOf,
  fieldName,
  fieldOf,
  functionAround,
  isFunction,
  isHookCall,
  parentOf,
  queriesOf,
  unwrap,
  valueOf,
  variableOf,
  walk,
} from './syntax'

/** A use of a variable from outside an expression. `text` is what a key would need to hold. */
interface Read {
  name: ES.Identifier
  variable: Scope.Variable
  text: string
}

/** Names of things that do the loading, where a key says what is loaded. */
const TOOL =
  /(Client|Api|API|Sdk|Service|Signal|Ref|Store)$|^(client|api|sdk|signal|ref|store|db|t|axios|http|supabase)$/
/** Methods that show their owner to be data. Any other may belong to an API client. */
const DATA_METHOD = /^(join|map|filter|slice|split|concat|trim|replace(All)?|to[A-Z]\w*|getTime)$/

function contains(outer: ES.Node, inner: ES.Node): boolean {
  return outer.range![0] <= inner.range![0] && inner.range![1] <= outer.range![1]
}

/** The variables that `node` reads, of those that a function around it declares. */
function readsOf(context: Rule.RuleContext, node: ES.Node): Read[] {
  const reads: Read[] = []
  walk(context, node, (name) => {
    if (/^TS(TypeAnnotation|TypeParameterInstantiation|TypeQuery|TypeReference)$/.test(name.type))
      return false
    if (name.type !== 'Identifier') return
    const variable = variableOf(context, name)
    const declared = variable?.identifiers[0]
    if (!declared || contains(node, declared) || variable.scope.variableScope.type !== 'function')
      return
    if (!variable.references.some(({ identifier }) => identifier === name)) return
    // The props are unrelated values, where the fields of any other object may follow from its id.
    const prop = name.name === 'props' && fieldName(parentOf(name)!)
    reads.push({ name, variable, text: prop ? `props.${prop}` : name.name })
  })
  return reads
}

/** Whether a read may change what is loaded: it is not of a function, a ref or a client. */
function isData(context: Rule.RuleContext, { name, variable }: Read, fn: ES.Node): boolean {
  let whole: ES.Node = name
  const path: (string | undefined)[] = []
  for (
    let up = parentOf(whole)!;
    unwrap(up) === unwrap(whole) || (up as ES.MemberExpression).object === whole;
    up = parentOf(up)!
  ) {
    if (up.type === 'MemberExpression') path.push(fieldName(up))
    whole = up
  }
  const { callee, tag } = parentOf(whole) as { callee?: ES.Node; tag?: ES.Node }
  const isCalled = (callee ?? tag) === whole
  return (
    !(isCalled && !DATA_METHOD.test(path.at(-1) ?? '')) &&
    !path.includes('current') &&
    !TOOL.test(name.name) &&
    !isFunction(valueOf(context, name)) &&
    !variable.references.some((use) => use.isWrite() && contains(fn, use.identifier as ES.Node))
  )
}

/** What a constant is worked out from, or `undefined` if that cannot be told. */
function inputsOf(context: Rule.RuleContext, { variable }: Read): Read[] | undefined {
  const value = declaratorOf(variable)?.init
  if (!value) return undefined
  let isOpaque = false
  walk(context, value, (part) => {
    const isMemo =
      part.type === 'CallExpression' && /\buseMemo$/.test(context.sourceCode.getText(part.callee))
    isOpaque ||= (isHookCall(part) && !isMemo) || part.type === 'AwaitExpression'
  })
  return isOpaque ? undefined : readsOf(context, value)
}

/** The reads of `fn` that `key` does not account for, one for each variable. */
function missingFrom(context: Rule.RuleContext, key: ES.Node, fn: ES.Node): Read[] {
  /** What the key holds, and what that is worked out from. */
  const held = new Map(readsOf(context, key).map((read) => [read.text, read]))
  /** Objects of which the key holds a part, which may well identify them. */
  const sampled = new Set<string>()
  for (const read of held.values()) {
    const isPart = declaratorOf(read.variable)?.id.type !== 'Identifier'
    for (const input of inputsOf(context, read) ?? []) {
      if (isPart) sampled.add(input.text)
      else if (!held.has(input.text)) held.set(input.text, input)
    }
  }

  const isCovered = (read: Read, depth = 0): boolean =>
    held.has(read.text) ||
    held.has(read.name.name) ||
    !isData(context, read, fn) ||
    depth > 10 ||
    !!inputsOf(context, read)?.every((input) => isCovered(input, depth + 1))
  const missing = readsOf(context, fn).filter((read) => !sampled.has(read.text) && !isCovered(read))
  return [...new Map(missing.map((read) => [read.text, read])).values()]
}

/** Whether a query is a page of a list. It has no entry, so the list's key is what counts. */
function isPage(query: ES.Node): boolean {
  const fn = functionAround(query)
  return !!fn && fieldName(parentOf(fn)!) === 'page'
}

/** A variable that `fn` reads and `key` lacks: all its values would share one entry. */
export const exhaustiveKey: Rule.RuleModule = {
  meta: {
    type: 'problem',
    docs: { description: 'Require the key of a query to hold what its function reads' },
    hasSuggestions: true,
    schema: [],
    messages: {
      missing:
        '{{ field }} reads {{ names }}, which the key lacks, so a change shows the old data.',
      add: 'Add {{ names }} to the key.',
    },
  },
  create(context) {
    const checked = new Set<ES.Node>()
    function check(query: ES.Node): void {
      if (query.type !== 'ObjectExpression' || checked.has(query) || isPage(query)) return
      checked.add(query)
      const field = fieldOf(query, 'fn') ? 'fn' : 'page'
      const [key, given] = [fieldOf(query, 'key'), fieldOf(query, field)]
      const fn = given && valueOf(context, given)
      if (!key || !isFunction(fn)) return
      const list = unwrap(key)
      // A key that is handed in may well hold anything else that is.
      if (list.type !== 'ArrayExpression' && valueOf(context, key).type === 'Identifier') return
      const names = missingFrom(context, key, fn)
        .map(({ text }) => text)
        .join(', ')
      if (!names) return

      const last = list.type === 'ArrayExpression' ? list.elements.at(-1) : undefined
      const fix: Rule.ReportFixer = (fixer) =>
        last
          ? fixer.insertTextAfter(last, `, ${names}`)
          : fixer.replaceText(key, `[...${context.sourceCode.getText(key)}, ${names}]`)
      context.report({
        node: key,
        messageId: 'missing',
        data: { field, names },
        suggest: [{ messageId: 'add', data: { names }, fix }],
      })
    }
    return { CallExpression: (call) => queriesOf(context, call).forEach(check) }
  },
}
