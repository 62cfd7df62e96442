export { FloodBadge, StationList } from './StationList'
export { createStations, levelsUpTo, metres, type Station } from './stations'
