import { testNativeApp } from './native/app-tests'

// Its own profile is for a Hermes that is newer than the one on npm.
testNativeApp('0.89', { profile: 'default', expo: '59.0.1' })
