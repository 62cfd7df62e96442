// React Native's own globals: `fetch`, `URL`, `Blob`, `FormData`, `WebSocket` and the rest.
import 'react-native/Libraries/Core/setUpGlobals'
import 'react-native/Libraries/Core/polyfillPromise'
import 'react-native/Libraries/Core/setUpRegeneratorRuntime'
import 'react-native/Libraries/Core/setUpXHR'
import 'react-native/Libraries/Core/setUpNavigator'
import emitter from 'react-native/Libraries/EventEmitter/RCTDeviceEventEmitter'

bridge.emit = (event, value) => emitter.emit(event, value)
