// The bare page of test/offline, which can also run as a tab that was opened before an upgrade.

import '../offline/bare-page'
import * as released from './fixtures/release-0.1.0.js'

Object.assign(window, {
  /** Puts release 0.1.0 in place of the library, until the page reloads. */
  downgrade() {
    Object.assign(window, released, {
      start(options) {
        const headers = () => ({ authorization: window.user })
        window.client = released.createClient({ retry: 0, headers, onError() {}, ...options })
      },
    })
  },
})
