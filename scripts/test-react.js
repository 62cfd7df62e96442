// Runs tests on an older React: `node scripts/test-react.js 18` the jsdom suite, `17` a smoke test,
// and `19.2` those of <Activity>. Further arguments go to Vitest. Each version is installed in its
// own folder of test/compat. With FROM_BUILD=1 they run on dist/, not on the source.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))
const [version, ...vitestArguments] = process.argv.slice(2)
if (!['17', '18', '19.2'].includes(version)) {
  console.error('Usage: node scripts/test-react.js <17|18|19.2> [Vitest arguments]')
  process.exit(2)
}

function run(command, args, options) {
  const { status, error } = spawnSync(command, args, { stdio: 'inherit', ...options })
  if (error) throw error
  if (status !== 0) process.exit(status ?? 1)
}

/** Installs a folder's packages, unless they were installed from the same lock file. */
function install(folder) {
  const lock = readFileSync(join(folder, 'package-lock.json'), 'utf8')
  const stamp = join(folder, 'node_modules/.installed-lock')
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === lock) return
  const flags = ['--prefer-offline', '--ignore-scripts', '--no-audit', '--no-fund']
  run('npm', ['ci', ...flags], { cwd: folder, shell: process.platform === 'win32' })
  writeFileSync(stamp, lock)
}

install(join(root, `test/compat/react-${version}`))
run(
  process.execPath,
  [
    'node_modules/vitest/vitest.mjs',
    'run',
    '--config',
    'test/compat/vitest.config.js',
    ...vitestArguments,
  ],
  { cwd: root, env: { ...process.env, OLDER_REACT: version } },
)
