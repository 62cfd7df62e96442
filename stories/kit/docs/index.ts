export { SourcePanel } from '../frame/SourcePanel'
export { Hero, StoryLink, Tour } from './Tour'
