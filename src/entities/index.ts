// The entry point `react-freshet/entities`.

export { updateEntity } from './update-entity'
export { syncEntities, type SyncEntitiesOptions } from './sync-entities'
