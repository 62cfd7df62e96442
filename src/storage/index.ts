export type { StorageOptions, StorageSerializer } from './codec'
export type { StorageSetter } from './store'
export { useLocalStorage, useSessionStorage, type StorageResult } from './use-storage'
