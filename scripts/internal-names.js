// Finds the property names that the build may shorten: those of the library's own objects, which no
// user, browser, server or store ever sees. A name qualifies only if the source uses it for nothing
// else, so a new use elsewhere takes it off the list rather than breaks.
import ts from 'typescript'

/** By folder, the types whose own members are internal. What they inherit from a public type is not. */
const INTERNAL_TYPES = {
  cache: `Actor Arrival Cache CacheConfig EntryState Failures InvalidateOptions Load LoadSetup Origin
    Overlay Plugin Recheck Session SessionStart Subscriber Survivors`,
  client: 'Identity RequestConfig',
  entities: 'Difference Edit Field LoadStart Run',
  http: 'BrowserCache Exchange HttpConfig',
  lists: 'ListBinding ListTracker Pager',
  reading: `Binding Board Hold Misses Observer Owner Previous Rounds Selection Served Slot Tracker
    View`,
  shared: 'Moment',
  storage: 'Slot Snapshot Store',
  timing: 'Callback Pause Target',
  writes: `Call Content Ending Layer LayerStack MutationStore Place Queue Sending ShownCall Turn Write
    WritePlugin WriteUpdate Writes`,
}

/** Names that the engine looks for, although the source never reads them. */
const PROTOCOL = ['constructor', 'get', 'then']

function isInternal(declaration) {
  const { fileName } = declaration.getSourceFile()
  const [, folder] = fileName.includes('/node_modules/')
    ? []
    : (/.*\/src\/(\w+)\//.exec(fileName) ?? [])
  const owner = ts.findAncestor(
    declaration,
    (node) => ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node),
  )
  return !!INTERNAL_TYPES[folder]?.split(/\s+/).includes(owner?.name.text)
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
