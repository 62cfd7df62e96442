import { readdirSync, readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { createRequestListener } from '@react-router/node'
import * as build from './build/server/index.js'

const assets = readdirSync('build/client/assets').map((name) => `/assets/${name}`)
const handle = createRequestListener({ build, mode: 'production' })

const server = createServer((request, response) => {
  if (!assets.includes(request.url)) return handle(request, response)
  response.setHeader('content-type', 'text/javascript')
  response.end(readFileSync(`build/client${request.url}`))
})

server.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`))
