import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'

const HTML =
  '<!doctype html><link rel="icon" href="data:,"><div id="root"></div><script src="/main.js"></script>'

const server = createServer(({ url }, response) => {
  const isScript = url === '/main.js'
  response.setHeader('content-type', `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`)
  response.end(isScript ? readFileSync('dist/main.js') : HTML)
})

server.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`))
