// The codemod, the lint rules and the docs for agents, as a user installs them.
import { existsSync, readFileSync, symlinkSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { afterAll, beforeAll, expect, test, vi } from 'vitest'
import manifest from '../../package.json'
import { installProject } from '../support/packed'

vi.setConfig({ testTimeout: 300_000 })

const ownModules = join(import.meta.dirname, '../../node_modules')
let project
const installed = (path) => join(project.folder, 'node_modules', path)
const migrate = () => project.node([installed('.bin/react-freshet'), 'migrate', 'src'])

beforeAll(async () => {
  const sources = ['tools', '../codemod/shop'].map((path) => new URL(path, import.meta.url))
  project = await installProject('tools', ...sources)
})
afterAll(async () => {
  rmSync(installed('ts-morph'), { force: true })
  await project.remove()
})

test('the tools install nothing, and the codemod says what it needs', async () => {
  expect(Object.keys(manifest.dependencies).join()).not.toMatch(/eslint|morph|typescript/)
  expect(['ts-morph', 'typescript'].filter((name) => existsSync(installed(name)))).toEqual([])
  await expect(migrate()).rejects.toThrow('npm install --save-dev ts-morph')
})

test('the moved app compiles against the published types', async () => {
  symlinkSync(join(ownModules, 'ts-morph'), installed('ts-morph'), 'junction')
  expect((await migrate()).stdout).toMatch(/Moved (\d+) of \1 sites/)
  expect((await project.node([join(ownModules, 'typescript/bin/tsc')])).stdout).toBe('')
})

test.each([
  ['9', () => installed('eslint')],
  ['10', () => join(ownModules, 'eslint')],
])('each rule reports on ESLint %s', async (major, folderOf) => {
  const write = (name, text) => writeFileSync(join(project.folder, name), text)
  write(
    'eslint.config.js',
    `import freshet from 'react-freshet/eslint'\nexport default [freshet.configs.recommended]`,
  )
  write(
    'mistakes.js',
    `import { createClient, useFetch } from 'react-freshet'
    export function useMistakes(id) {
      return [createClient(), useFetch('/a?' + Date.now()), useFetch({ key: ['a'], fn: () => id })]
    }`,
  )
  const eslint = (...args) => project.node([join(folderOf(), 'bin/eslint.js'), ...args])
  expect((await eslint('--version')).stdout).toMatch(`v${major}.`)
  const { stdout } = await eslint('--format', 'json', 'mistakes.js').catch((failure) => failure)
  expect(JSON.parse(stdout)[0].messages.map(({ ruleId }) => ruleId)).toEqual(
    ['stable-client', 'stable-query', 'exhaustive-key'].map((name) => `react-freshet/${name}`),
  )
})

test.each(['llms.txt', 'skills/react-freshet/SKILL.md'])('%s leads to shipped pages', (name) => {
  const page = installed(`react-freshet/${name}`)
  const links = [...readFileSync(page, 'utf8').matchAll(/\]\(([^)#]+)/g)].map(([, path]) => path)
  expect(links.length).toBeGreaterThan(5)
  expect(links.filter((path) => !existsSync(join(dirname(page), path)))).toEqual([])
})
