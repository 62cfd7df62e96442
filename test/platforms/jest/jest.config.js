module.exports = {
  testEnvironment: 'jsdom',
  testTimeout: 60_000,
  cacheDirectory: '<rootDir>/node_modules/.cache/jest',
  watchman: false,
}
