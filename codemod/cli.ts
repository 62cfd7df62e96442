#!/usr/bin/env node
import { parseArgs } from 'node:util'
import { Refusal } from './refusal'

const USAGE = `Usage: react-freshet migrate <paths> [--dry-run] [--adapters]

Moves the TanStack Query 5 code in those files and folders to react-freshet.

  --dry-run   Report what would move, and change no file.
  --adapters  Keep TanStack Query's names and meaning everywhere, by react-freshet/tanstack.`

function readArguments(): { command?: string; paths: string[]; flags: Record<string, unknown> } {
  const flag = { type: 'boolean' } as const
  try {
    const { positionals, values } = parseArgs({
      allowPositionals: true,
      options: { 'dry-run': flag, adapters: flag, help: { ...flag, short: 'h' } },
    })
    return { command: positionals[0], paths: positionals.slice(1), flags: values }
  } catch (error) {
    throw new Refusal(`${(error as Error).message.split('. ')[0]}.\n\n${USAGE}`)
  }
}

async function main(): Promise<void> {
  const { command, paths, flags } = readArguments()
  if (flags.help) return console.log(USAGE)
  if (command !== 'migrate' || !paths.length) throw new Refusal(USAGE)

  await import('ts-morph').catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ERR_MODULE_NOT_FOUND') throw error
    throw new Refusal(
      'The codemod needs ts-morph, which you can remove afterwards:\n\n  npm install --save-dev ts-morph',
    )
  })
  const { migrate } = await import('./migrate')
  const report = migrate(paths, {
    dryRun: !!flags['dry-run'],
    adapters: !!flags.adapters,
    onProgress: (message) => console.error(`${message}…`),
  })
  console.log(`\n${report}`)
}

main().catch((error: unknown) => {
  console.error(error instanceof Refusal ? error.message : error)
  process.exitCode = 1
})
