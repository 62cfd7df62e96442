// Expo replaces `fetch` and `URL`, adds streams, and leaves `Request` and `Response` as they were.
import './set-up.js'
import './decoders.js'
import './expo/virtual/streams.js'
import './expo/src/winter/runtime'
import { run } from './run.js'

run({ replyStreams: true })
