// Writes the types of the tests' and the story's OpenAPI documents, as a user's build would. Only
// the type checker reads them.
import { mkdirSync, writeFileSync } from 'node:fs'
import openapiTS, { astToString } from 'openapi-typescript'

const JOBS = [
  ['test/openapi/fixtures/shop.yaml', 'test/openapi/generated/shop.ts'],
  [
    'test/openapi/fixtures/shop.yaml',
    'test/openapi/generated/shop-marked.ts',
    { readWriteMarkers: true },
  ],
  ['stories/writing/typed-api/openapi.yaml', 'stories/writing/typed-api/generated/schema.ts'],
]

const urlOf = (path) => new URL(`../${path}`, import.meta.url)

for (const [document, output, options] of JOBS) {
  mkdirSync(new URL('.', urlOf(output)), { recursive: true })
  writeFileSync(urlOf(output), astToString(await openapiTS(urlOf(document), options)))
}
