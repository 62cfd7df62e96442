import { testInDom } from './in-dom'

// Node's fetch cannot read jsdom's Blob and File, whoever calls it.
testInDom({ canSendFiles: false })
