// React as the data hooks use it. Some bundlers repeat an external import for each file that has
// one, and keep it even when they drop the rest of that file.

import * as React from 'react'

export { React }
export { useSyncExternalStore } from 'use-sync-external-store/shim'
