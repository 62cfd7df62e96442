// The entry point `react-freshet/eslint`. It imports only types from ESLint.

import type { Linter, Rule } from 'eslint'
import { exhaustiveKey } from './exhaustive-key'
import { stableClient } from './stable-client'
import { stableQuery } from './stable-query'

/** The plug-in's name. */
export const meta = { name: 'react-freshet' }

/** The rules, by name. */
export const rules: Record<string, Rule.RuleModule> = {
  'exhaustive-key': exhaustiveKey,
  'stable-query': stableQuery,
  'stable-client': stableClient,
}

/** `recommended` turns every rule on, as an error. */
export const configs: { recommended: Linter.Config } = {
  recommended: {
    name: 'react-freshet/recommended',
    rules: Object.fromEntries(Object.keys(rules).map((name) => [`react-freshet/${name}`, 'error'])),
  },
}

/**
 * The plug-in, for a flat config.
 *
 * @example
 * export default [freshet.configs.recommended]
 */
const plugin = { meta, rules, configs }
// ESLint demands that one name is one object, wherever a config mentions it.
configs.recommended.plugins = { 'react-freshet': plugin }
export default plugin
