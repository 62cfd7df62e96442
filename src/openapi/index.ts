// The entry point `react-freshet/openapi`.

export { openapi, type OpenApi, type OpenApiOptions } from './openapi'
