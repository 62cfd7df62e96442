// Reads the library's doc comments, so that the hooks' pages keep no second copy of them.

import { fileURLToPath } from 'node:url'
import ts from 'typescript'
import type { Plugin } from 'vite'
import type { Field, Reference } from '../stories/kit/docs/reference'

const ID = 'virtual:reference'
const ROOT = fileURLToPath(new URL('..', import.meta.url))

/** Serves `virtual:reference`: the hooks and the object types that src/ exports, by name. */
export function referencePlugin(): Plugin {
  return {
    name: 'freshet-reference',
    resolveId: (id) => (id === ID ? `\0${ID}` : undefined),
    load: (id) =>
      id === `\0${ID}` ? `export default ${JSON.stringify(readReference())}` : undefined,
  }
}

function readReference(): Reference {
  const { config } = ts.readConfigFile(`${ROOT}tsconfig.json`, ts.sys.readFile)
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT)
  const program = ts.createProgram(fileNames, options)
  const checker = program.getTypeChecker()
  const reference: Reference = { hooks: {}, types: {}, definitions: {} }

  const docOf = (symbol: ts.Symbol): string =>
    ts.displayPartsToString(symbol.getDocumentationComment(checker)).replace(/\s+/g, ' ')

  function fieldOf(symbol: ts.Symbol): Field {
    const written = (symbol.declarations ?? []).map(typeAsWritten)
    const [first = ''] = written
    const type = checker.getTypeOfSymbol(symbol)
    // As written, unless that differs among the members of a union or names a private parameter.
    const isUniform =
      symbol.flags & ts.SymbolFlags.Method || written.every((text) => text === first)
    const isPlain = isUniform && !PRIVATE_NAMES.test(first)
    const text = isPlain
      ? first
      : checker
          .typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation)
          .replace(REFUSED_FIELDS, '$1')
    const isOptional = !!(symbol.flags & ts.SymbolFlags.Optional)
    return {
      name: symbol.name,
      isOptional,
      // A `?` after the name says as much. In a function's type, it belongs to the result.
      type: isOptional && !text.startsWith('(') ? text.replace(/ \| undefined$/, '') : text,
      doc: docOf(symbol),
    }
  }

  /** Records the source of each of our types that a node names, and of those that they name. */
  function define(node: ts.Node): void {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node)
    const target =
      symbol && (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)
    const declaration = target && target.declarations?.find(isOurType)
    if (declaration && !(target.name in reference.definitions)) {
      const [comment] = ts.getJSDocCommentsAndTags(declaration)
      const code = declaration.getText().replace(/^export /, '')
      reference.definitions[target.name] = comment ? `${comment.getText()}\n${code}` : code
      define(declaration)
    }
    ts.forEachChild(node, define)
  }

  // That entry point has hooks and types of its own under the same names.
  for (const file of fileNames.filter((name) => !name.includes('/src/tanstack/'))) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file)!)
    for (const symbol of module ? checker.getExportsOfModule(module) : []) {
      if (symbol.flags & ts.SymbolFlags.Function && /^use[A-Z]/.test(symbol.name)) {
        const [signature] = checker.getTypeOfSymbol(symbol).getCallSignatures()
        const { parameters, type } = signature!.declaration as ts.SignatureDeclaration
        const list = parameters.map((parameter) => `\n  ${typedParameter(parameter)},`).join('')
        for (const part of [...parameters, type!]) define(part)
        reference.hooks[symbol.name] = {
          doc: docOf(symbol),
          signature: `${symbol.name}(${list}${list && '\n'}): ${type?.getText()}`,
        }
      } else if (symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias)) {
        const fields = checker
          .getPropertiesOfType(checker.getDeclaredTypeOfSymbol(symbol))
          .filter(({ name, declarations }) => !/^(__|~)/.test(name) && declarations?.every(isOurs))
        if (!fields.length || !DOCUMENTED.test(symbol.name)) continue
        reference.types[symbol.name] = fields.map(fieldOf)
        for (const field of fields) field.declarations?.forEach(define)
      }
    }
  }
  return reference
}

const DOCUMENTED = /(Options|Result|Props|Query|Mutation|Callback|Client|Paging)$/
const PRIVATE_NAMES = /^(Status|Data|Failure|Placeholder)\b|Interval</
/** What only makes a misnamed field fail, and would tell a visitor nothing. */
const REFUSED_FIELDS = /\((RequestQuery<\w+>) & ForeignFields\)/

function isOurs(declaration: ts.Declaration): boolean {
  return !declaration.getSourceFile().fileName.includes('/node_modules/')
}

function isOurType(declaration: ts.Declaration): boolean {
  const isType = ts.isInterfaceDeclaration(declaration) || ts.isTypeAliasDeclaration(declaration)
  return isType && isOurs(declaration)
}

function oneLine(type: ts.TypeNode | undefined): string {
  return (type?.getText() ?? '')
    .replace(/\s+/g, ' ')
    .replace(/(?<=\() |, (?=\))/g, '')
    .replace(/NoInfer<(\w+)>/g, '$1')
}

function typeAsWritten(declaration: ts.Declaration): string {
  const { type, parameters } = declaration as ts.MethodSignature
  const text = oneLine(type)
  return parameters ? `(${parameters.map(typedParameter).join(', ')}) => ${text}` : text
}

function typedParameter(parameter: ts.ParameterDeclaration): string {
  const { name, dotDotDotToken, questionToken, initializer, type } = parameter
  const label = (dotDotDotToken ? '...' : '') + (ts.isIdentifier(name) ? name.text : 'options')
  return label + (questionToken || initializer ? '?' : '') + (type ? `: ${oneLine(type)}` : '')
}
