// Runs before each test file, so that none can pass on the wrong React.
import { version } from 'react'
import { version as domVersion } from 'react-dom'
import { expect } from 'vitest'

expect(version).toBe(process.env.REACT_VERSION)
// React DOM 18 adds the name of its build.
expect(domVersion.split('-')[0]).toBe(version)
