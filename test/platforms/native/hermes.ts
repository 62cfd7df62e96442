import { spawn } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { failureOf } from '../job-tests'
import { createDevice } from './device'

const BINARIES = { linux: 'linux64-bin/hermes', darwin: 'osx-bin/hermes' }

/** JSON that the VM's prompt can read, which takes ASCII alone. */
const toSource = (value) =>
  JSON.stringify(value).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )

/**
 * Runs a bundle in a project's Hermes VM, through its prompt, since it has no other input.
 * `failure` rejects if the VM ends or throws, and `logs` lists what the app wrote to its console.
 */
export function runInHermes(folder, bundle, origin) {
  const binary = join(folder, 'node_modules/hermes-engine-cli', BINARIES[process.platform])
  const vm = spawn(binary, ['-prompt=', '-Xmicrotask-queue', '-w'])
  const evaluate = (code) => vm.killed || vm.stdin.write(`${code}\n`)
  const send = (message) => evaluate(`bridge.receive(${toSource(message)})`)
  const logs = []
  const device = {
    ...createDevice(origin, (event, value) => send({ event, value })),
    log: (text) => logs.push(text),
    crash: (stack) => Promise.reject(new Error(stack)),
  }

  async function obey(line) {
    // The prompt also prints the value of each line, which is `undefined` unless it threw.
    if (/^(undefined)?$/.test(line)) return
    if (!line.startsWith('@@')) throw new Error(`Hermes printed: ${line}`)
    const { name, args, id } = JSON.parse(line.slice(2))
    const value = await device[name](...args)
    if (id) send({ id, value })
  }
  const crash = new Promise((_, reject) => {
    vm.stdin.on('error', reject)
    createInterface({ input: vm.stdout }).on('line', (line) => obey(line).catch(reject))
  })

  const engine = readFileSync(new URL('./engine.js', import.meta.url), 'utf8')
  const script = `${engine}\nglobalThis.API_ORIGIN = ${toSource(origin)};\n${bundle}`
  evaluate(
    `try { void (0, eval)(${toSource(script)}) } catch (e) { bridge.tell('crash', e.stack) }`,
  )
  return { logs, failure: Promise.race([crash, failureOf(vm)]), stop: () => vm.kill() }
}
