// @vitest-environment happy-dom
import { testInDom } from './in-dom'

// happy-dom enforces the same-origin policy.
testInDom({ canSendFiles: true, visit: (url) => window.happyDOM.setURL(url) })
