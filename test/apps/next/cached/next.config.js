import shared from '../next.config.js'

export default { ...shared, cacheComponents: true, partialPrefetching: true }
