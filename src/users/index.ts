// What users/ offers to the entry points.

export { getUser, subscribeToUser, userOf, userOnServer, type CurrentUser } from './get-user'
export { userFrom } from './user-from'
