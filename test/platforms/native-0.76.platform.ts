import { testNativeApp } from './native/app-tests'

testNativeApp('0.76', { profile: 'hermes-stable' })
