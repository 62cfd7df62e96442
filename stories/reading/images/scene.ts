import { seededRandom } from '../../kit'
import type { Station } from '../../river'

const SKIES = [
  ['#5b7c99', '#d9e2e6'],
  ['#e58f65', '#fbe3b8'],
  ['#4aa3d6', '#dff3fa'],
] as const

/** What a station's camera sees, as SVG: hills, a bridge and a staff gauge, in water at its level. */
export function drawScene({ level, floodLevel }: Station, seed: number): string {
  const random = seededRandom(seed)
  const [high, low] = SKIES[seed % SKIES.length] ?? SKIES[0]
  const water = 345 - (level / floodLevel) * 95

  const ridge = (top: number, fill: string): string => {
    const y = (): number => top + random() * 60
    const curves = [1, 2, 3, 4].map((step) => `S${step * 160 - 70} ${y()} ${step * 160} ${y()}`)
    return `<path d="M0 ${y()}${curves.join('')}V360H0z" fill="${fill}"/>`
  }
  const repeat = (count: number, draw: (index: number) => string): string =>
    Array.from({ length: count }, (_, index) => draw(index)).join('')

  return `<svg xmlns="http://www.w3.org/2000/svg" width="640" height="360" viewBox="0 0 640 360">
    <linearGradient id="sky" x2="0" y2=".6"><stop stop-color="${high}"/><stop offset="1" stop-color="${low}"/></linearGradient>
    <linearGradient id="river" x2="0" y2="1"><stop stop-color="#4b9bb3"/><stop offset="1" stop-color="#174a60"/></linearGradient>
    <rect width="640" height="360" fill="url(#sky)"/>
    <circle cx="${120 + random() * 400}" cy="68" r="28" fill="#fffbe9" opacity=".85"/>
    ${ridge(85, '#8aa9a6')}${ridge(125, '#5c877a')}${ridge(165, '#39614f')}
    <path fill="#b9a88f" d="M0 188H640V360${repeat(4, (arch) => `H${620 - arch * 160}V270a60 60 0 0 0-120 0V360`)}H0z"/>
    <rect y="180" width="640" height="10" fill="#8f7f69"/>
    <rect x="472" y="200" width="16" height="160" fill="#fff"/>
    ${repeat(13, (mark) => `<rect x="472" y="${206 + mark * 12}" width="${mark % 2 ? 6 : 11}" height="4" fill="${mark < 4 ? '#c7352b' : '#222'}"/>`)}
    <path d="M0 ${water}q20-5 40 0${'t40 0'.repeat(15)}V360H0z" fill="url(#river)" opacity=".95"/>
    ${repeat(14, () => `<rect x="${random() * 600}" y="${water + 10 + random() * (350 - water)}" width="${20 + random() * 50}" height="2" rx="1" fill="#fff" opacity=".25"/>`)}
  </svg>`
}
