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
  const reference: Reference = { hooks: {}, types: {} }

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

  for (const file of fileNames) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file)!)
    for (const symbol of module ? checker.getExportsOfModule(module) : []) {
      if (symbol.flags & ts.SymbolFlags.Function && /^use[A-Z]/.test(symbol.name)) {
        const [signature] = checker.getTypeOfSymbol(symbol).getCallSignatures()
        const { parameters, type } = signature!.declaration as ts.SignatureDeclaration
        const names = parameters.map(parameterName).join(', ')
        reference.hooks[symbol.name] = {
          doc: docOf(symbol),
          signature: `${symbol.name}(${names}): ${type?.getText()}`,
        }
      } else if (symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias)) {
        const fields = checker
          .getPropertiesOfType(checker.getDeclaredTypeOfSymbol(symbol))
          .filter(({ name, declarations }) => !/^(__|~)/.test(name) && declarations?.every(isOurs))
        if (fields.length && DOCUMENTED.test(symbol.name))
          reference.types[symbol.name] = fields.map(fieldOf)
      }
    }
  }
  return reference
}

const DOCUMENTED = /(Options|Result|Props|Query|Mutation|Callback|Client|Paging)$/
const PRIVATE_NAMES = /^(Status|Data|Failure|Placeholder)\b|Interval</
/** What only makes a misnamed field fail, and would tell a reader nothing. */
const REFUSED_FIELDS = /\((RequestQuery<\w+>) & ForeignFields\)/

function isOurs(declaration: ts.Declaration): boolean {
  return !declaration.getSourceFile().fileName.includes('/node_modules/')
}

function typeAsWritten(declaration: ts.Declaration): string {
  const { type, parameters } = declaration as ts.MethodSignature
  const text = (type?.getText() ?? '')
    .replace(/\s+/g, ' ')
    .replace(/(?<=\() |, (?=\))/g, '')
    .replace(/NoInfer<(\w+)>/g, '$1')
  return parameters ? `(${parameters.map(parameterName).join(', ')}) => ${text}` : text
}

function parameterName({ name, questionToken, initializer }: ts.ParameterDeclaration): string {
  return (ts.isIdentifier(name) ? name.text : 'options') + (questionToken || initializer ? '?' : '')
}
