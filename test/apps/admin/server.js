// json-server, with the validation and the file routes that it lacks, and the built app.
import { buffer } from 'node:stream/consumers'
import jsonServer from 'json-server'

const KINDS = ['Bolt', 'Hinge', 'Washer', 'Bracket', 'Spring', 'Rivet']
const manuals = new Map()
const seed = () => ({
  products: Array.from({ length: 24 }, (_, index) => ({
    id: index + 1,
    name: `${KINDS[index % KINDS.length]} M${index + 1}`,
    stock: (index * 37) % 90,
  })),
  orders: [12, 30].map((quantity, index) => ({ id: index + 1, productId: 24, quantity })),
})

function validate({ body }, response, next) {
  const fields = {}
  if (!body.name?.trim()) fields.name = 'Give it a name'
  if (!(body.stock >= 0)) fields.stock = 'Stock cannot be negative'
  if (Object.keys(fields).length) response.status(422).json({ fields })
  else next()
}

const router = jsonServer.router(seed())
const app = jsonServer.create()
app.post('/reset', (_, response) => {
  router.db.setState(seed())
  manuals.clear()
  response.sendStatus(204)
})
app.post('/api/products', jsonServer.bodyParser, validate)
app.patch('/api/products/:id', jsonServer.bodyParser, validate)
app.put('/api/products/:id/manual', (request, response) =>
  buffer(request).then(
    (bytes) => manuals.set(request.params.id, bytes) && response.sendStatus(204),
    () => response.destroy(),
  ),
)
app.get('/api/products/:id/manual', ({ params }, response) => {
  if (!manuals.has(params.id)) return response.status(404).json({ message: 'There is no manual' })
  response.type('pdf').set('cache-control', 'no-store').send(manuals.get(params.id))
})
app.use('/api', router)
app.use(jsonServer.defaults({ static: 'public', logger: false }))
app.get('*', (_, response) => response.sendFile('index.html', { root: 'public' }))

const server = app.listen(0, '127.0.0.1', () =>
  console.log(`http://127.0.0.1:${server.address().port}`),
)
