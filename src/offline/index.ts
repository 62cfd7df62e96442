// The entry point `react-freshet/offline`. It needs no React.

export { outbox } from './outbox/outbox'
export type { Outbox, OutboxOptions, UnsentWrite } from './outbox/types'
export { persist, type Persistence, type PersistOptions } from './persist/persist'
export type { PersistStore } from './persist/text-shelf'
export { syncTabs, type SyncTabsOptions } from './tabs/sync-tabs'
