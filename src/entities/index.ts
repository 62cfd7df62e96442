// The entry point `react-freshet/entities`.

export { getEntity } from './get-entity'
export { updateEntity } from './update-entity'
export { syncEntities, type SyncEntitiesOptions } from './sync-entities'
