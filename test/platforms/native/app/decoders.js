// The Hermes that Expo ships has these built in. The one on npm does not.
import { toByteArray } from 'base64-js'
import { TextDecoder } from 'text-encoding'

globalThis.TextDecoder = TextDecoder
globalThis.atob = (text) =>
  Array.from(toByteArray(text), (byte) => String.fromCharCode(byte)).join('')
