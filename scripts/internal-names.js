// Finds the property names that the build may shorten: those of the core's own objects, which no
// user, browser, server or store ever sees. A name qualifies only if the source uses it for nothing
// else, so a new use elsewhere takes it off the list rather than breaks.
import ts from 'typescript'

/** The types whose own members are internal. What they inherit from a public type is not. */
const INTERNAL_TYPES = new Set(
  `Actor Arrival Binding Board Cache CacheConfig Call Ending EntryState Exchange Failures Hold HttpConfig
  Identity Layer LayerStack LoadSetup ListBinding Load Misses MutationStore Observer Origin Overlay Owner Pager Plugin Previous Rounds Recheck Pause Subscriber
  RequestConfig Selection Served Session SessionStart ShownCall Slot Store Tracker View Write
  Place Queue Sending Turn WritePlugin WriteUpdate Writes`.split(/\s+/),
)

/** Names that the engine looks for, although the source never reads them. */
const PROTOCOL = ['constructor', 'get', 'then']

function isInternal(declaration) {
  if (
    !/\/src\/(cache|client|http|hydration|lists|reading|storage|timing|users|writes)\//.test(
      declaration.getSourceFile().fileName,
    )
  )
    return false
  const owner = ts.findAncestor(
    declaration,
    (node) => ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node),
  )
  return INTERNAL_TYPES.has(owner?.name.text)
}

/** The declarations of the property that a name stands for; `undefined` if it stands for none. */
function declarationsOf(checker, name) {
  const { parent, text } = name
  const of = (type) => {
    const parts = type?.isUnion() ? type.types : type ? [type] : []
    return parts.flatMap((part) => checker.getPropertyOfType(part, text)?.declarations ?? [])
  }
  if (ts.isPropertyAccessExpression(parent) && parent.name === name) {
    return checker.getSymbolAtLocation(name)?.declarations ?? []
  }
  if (ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === name) {
    const isField = ts.isObjectBindingPattern(parent.parent) && !parent.dotDotDotToken
    return isField ? of(checker.getTypeAtLocation(parent.parent)) : undefined
  }
  if (parent.name !== name) return undefined
  if (ts.isObjectLiteralExpression(parent.parent)) {
    const declared = of(checker.getContextualType(parent.parent))
    return declared.length ? declared : [parent]
  }
  const isMember =
    ts.isClassElement(parent) ||
    ts.isTypeElement(parent) ||
    ts.isJsxAttribute(parent) ||
    ts.isParameterPropertyDeclaration(parent, parent.parent)
  return isMember ? [parent] : undefined
}

/** The names to shorten in the project at the working directory, in alphabetical order. */
export function internalNames() {
  const root = process.cwd()
  const { config } = ts.readConfigFile(`${root}/tsconfig.json`, ts.sys.readFile)
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, root)
  const program = ts.createProgram(fileNames, options)
  const checker = program.getTypeChecker()
  const internal = new Set()
  const kept = new Set(PROTOCOL)

  // An object literal with no declared type says nothing either way: what reads it does.
  const isUntyped = (declaration) => ts.isObjectLiteralExpression(declaration.parent)
  function visit(node) {
    const isValue = ts.isStringLiteralLike(node) && !ts.isLiteralTypeNode(node.parent)
    if (isValue) kept.add(node.text)
    const declarations = ts.isIdentifier(node) && declarationsOf(checker, node)
    if (declarations) {
      const typed = declarations.filter((declaration) => !isUntyped(declaration))
      if (!declarations.length || !typed.every(isInternal)) kept.add(node.text)
      else if (typed.length) internal.add(node.text)
    }
    ts.forEachChild(node, visit)
  }
  for (const file of fileNames) visit(program.getSourceFile(file))
  return [...internal].filter((name) => !kept.has(name)).sort()
}
