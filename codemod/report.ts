import type { ts } from 'ts-morph'
import { placeOf, shortPath } from './app'
import type { Rendered } from './output'
import type { Plan } from './plan'
import { GUIDE } from './rewrite'
import type { Site, Survey, Way } from './site'

/** A number with its noun: `1 file`, `2 files`. */
export const count = (number: number, noun: string): string =>
  `${number} ${noun}${number === 1 ? '' : 's'}`

/** What moved, what stayed and why, and what is left to do. A field that is read is a site too. */
export function reportOf(
  survey: Survey,
  plan: Plan,
  texts: Map<ts.SourceFile, Rendered>,
  isDryRun: boolean,
): string {
  const changed = texts.size
  const { sites, libraries, notes } = survey
  if (!sites.length) return 'Nothing here uses TanStack Query.'
  const going = (way: Way): Site[] => sites.filter((site) => plan.decisions.get(site)!.way === way)
  const sizeOf = (some: Site[]): number =>
    some.reduce((sum, site) => sum + 1 + site.fields.length, 0)
  const [direct, adapted, kept] = [going('direct'), going('adapter'), going('stay')]
  const total = sizeOf(sites)
  const moved = total - sizeOf(kept)
  const lines: string[] = []

  if (kept.length) {
    // The causes come first: mending one of them frees the sites that only follow it.
    const listed = kept.toSorted((a, b) => +!a.whyKept - +!b.whyKept)
    lines.push('These stay on TanStack Query:')
    for (const site of listed) {
      lines.push(`  ${placeOf(site.node)}  ${site.name}: ${plan.decisions.get(site)!.reason}`)
    }
    lines.push('')
  }
  if (changed && notes.length) {
    const unique = new Set(notes.map(([node, note]) => `  ${placeOf(node)}  ${note}`))
    lines.push('Look at these:', ...unique, '')
  }
  lines.push(
    `${isDryRun ? 'Would move' : 'Moved'} ${moved} of ${count(total, 'site')} ` +
      `(${Math.floor((moved / total) * 1000) / 10}%), in ${count(changed, 'file')}: ` +
      `${sizeOf(direct)} directly, and ${sizeOf(adapted)} through react-freshet/tanstack.`,
  )
  if (changed) {
    const naming = survey.files.filter((file) =>
      /['"]@tanstack\/(react-query|query-core)/.test((texts.get(file) ?? file).text),
    )
    const canUninstall = !naming.length && !libraries.size
    if (naming.length && !kept.length) {
      const paths = naming.map(({ fileName }) => shortPath(fileName)).join(', ')
      lines.push(`TanStack Query is still named in ${paths}.`)
    }
    lines.push(
      'The compiler finds no new error.',
      isDryRun
        ? 'No file has changed.'
        : `Next, run your formatter and your tests${canUninstall ? ', and uninstall TanStack Query unless other code needs it' : ''}.`,
      `A few rare things behave differently: ${GUIDE}#what-changes`,
    )
  }
  return lines.join('\n')
}
