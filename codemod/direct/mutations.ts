// A mutation's options as ours.

import { ts } from 'ts-morph'
import { follow } from '../flow'
import { renameMember } from '../output'
import { adapt, argumentsOf, type Site, type Survey } from '../site'
import { asLiteral, nameOf, propertyOf, valueOf } from '../syntax'
import { mapRetry } from './queries'
import { resultTrail } from './results'
import { arityOf, checkCallback, mapTypeArguments } from './values'

/** A key of words becomes a `name`, which the devtools show. */
function mapKey(site: Site, property: ts.ObjectLiteralElementLike): void {
  const key = valueOf(property)
  const words = ts.isArrayLiteralExpression(key) ? key.elements : []
  if (!words.length || !words.every((word) => /^(['"])[\w ./:-]+\1$/.test(word.getText()))) {
    return adapt(site, 'its mutationKey is worked out')
  }
  const name = words.map((word) => word.getText().slice(1, -1)).join('.')
  site.edits.push((output) => output(key).replace(property, `name: ${output(key).quote(name)}`))
}

/** Studies `useMutation`. Its callbacks stay callbacks, so each runs in the same cases as before. */
export function studyMutation(survey: Survey, site: Site): void {
  if (site.name !== 'useMutation') return adapt(site, `${site.name} has no direct counterpart`)
  const { node, nameNode } = site
  site.edits.push((output) =>
    output(node).replace(nameNode, output(node).use('main', 'useMutation')),
  )
  const literal = asLiteral(argumentsOf(site)[0])
  for (const property of literal?.properties ?? []) {
    const name = nameOf(property) ?? 'a computed option'
    const value = valueOf(property)
    if (ts.isSpreadAssignment(property)) adapt(site, 'its options are not written out')
    else if (name === 'mutationFn') {
      if (arityOf(survey, value) > 1) adapt(site, 'its mutationFn takes a second argument')
      site.edits.push((output) => renameMember(output, property, 'fn'))
    } else if (name === 'mutationKey') mapKey(site, property)
    else if (name === 'retry' && /^(0|false)$/.test(value.getText())) mapRetry(site, value)
    else if (/^on(Success|Error|Settled)$/.test(name)) checkCallback(survey, site, name, value)
    else site.whyAdapted = `it has ${name}`
  }
  if (!propertyOf(literal, 'mutationFn')) adapt(site, 'its options are not written out')
  mapTypeArguments(site, [[2, 'void'], [0]])
  follow(resultTrail(survey, site), node)
}
