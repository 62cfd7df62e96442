import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { Writable } from 'node:stream'
import { renderToPipeableStream } from 'react-dom/server'
import { createClient, dehydrate, toScriptJson } from 'react-freshet/core'
import { App } from './app'

const baseUrl = process.env.API_URL
const HEAD = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Streaming</title>
<link rel="icon" href="data:,"><body data-api="${baseUrl}"><script>states = []</script>`

function stateScript(client, options) {
  return `<script>states.push(${toScriptJson(dehydrate(client, options))})</script>`
}

/** Sends each batch of React's HTML after the data that it was rendered from. */
function withStates(client, response) {
  const batch = []
  let opening = '<div id="root">'
  function send() {
    if (!batch.length) return
    response.write(stateScript(client, { streamed: true }) + opening)
    response.write(Buffer.concat(batch.splice(0)))
    opening = ''
  }
  return new Writable({
    // React writes a batch in one go, and may cut its chunks in the middle of a tag.
    write(chunk, _, done) {
      if (batch.push(chunk) === 1) setImmediate(send)
      done()
    },
    final(done) {
      send()
      response.end('</div>', done)
    },
  })
}

const server = createServer(async (request, response) => {
  if (request.url === '/browser.js') {
    response.setHeader('content-type', 'text/javascript')
    return response.end(readFileSync('dist/browser.js'))
  }
  const client = createClient({ baseUrl })
  await client.prefetch('/me')
  const head = HEAD + stateScript(client)
  const stream = renderToPipeableStream(<App client={client} path={request.url} />, {
    bootstrapScripts: ['/browser.js'],
    onShellReady() {
      response.writeHead(200, { 'content-type': 'text/html; charset=utf-8' }).write(head)
      stream.pipe(withStates(client, response))
    },
    onShellError: () => response.writeHead(500).end(),
  })
  response.on('close', () => {
    stream.abort()
    client.cancel()
  })
})

server.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`))
