// npm runs this to pack the library, to install it from a git URL, and after `npm ci` in a clone.
// Storybook and the tests run from src/, so that last case has no use for the slow build.
import { execSync } from 'node:child_process'
import { realpathSync } from 'node:fs'

// An app's own `npm ci` also comes here, for a git dependency. The prefix is then the app's folder.
const { npm_command: command, npm_config_local_prefix: project } = process.env
const isOwnInstall = command === 'ci' && !!project && realpathSync(project) === realpathSync('.')

if (!isOwnInstall) execSync('npm run build', { stdio: ['ignore', process.stderr, 'inherit'] })
