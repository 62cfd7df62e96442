import { beforeEach, describe, expect, test } from 'vitest'
import { heldRoute, hydrated } from './installed-app'
import { person, setUpNextApp } from './next-app'

const app = setUpNextApp('next', '.')

const failsOnServer = ({ headers }) =>
  headers.origin ? { body: 'Second try' } : { status: 500, body: { message: 'secret trace' } }

beforeEach(() => {
  app.api.routes = { '/me': person('First'), '/news': heldRoute() }
})

test('awaited data is in the HTML, and hydrates with its Dates and no second request', async () => {
  const { page, response, problems } = await app.visit('/')
  expect(await response.text()).toContain('>First since 2019</p>')
  await hydrated(page, 'me', 'First since 2019')

  // The one request from the browser is this one, which also shows that it can make them.
  app.api.routes['/me'] = () => ({ body: { name: 'Second', joined: '2020-05-01' } })
  await page.getByRole('button', { name: 'Reload' }).click()
  await hydrated(page, 'me', 'Second since 2020')
  expect(app.api.log()).toEqual(['server GET /me', 'browser GET /me'])
  expect(problems).toEqual([])
})

test('a load that is passed on still pending streams in after the page has hydrated', async () => {
  const { page, response, problems } = await app.visit('/news')
  await hydrated(page, 'ticker', 'No news yet')
  await page.getByText('Waiting').waitFor()

  app.api.routes['/news'].answer({ body: 'High water' })
  await hydrated(page, 'news', 'High water')
  await hydrated(page, 'ticker', 'High water')
  expect(await response.text()).toContain('>High water</p>')
  expect(app.api.log()).toEqual(['server GET /news'])
  expect(problems).toEqual([])
})

test('a load that is passed on and ends at once causes no mismatch', async () => {
  app.api.routes['/news'].answer({ body: 'High water' })
  const { page, problems } = await app.visit('/news')
  await hydrated(page, 'news', 'High water')
  await hydrated(page, 'ticker', 'High water')
  expect(app.api.log()).toEqual(['server GET /news'])
  expect(problems).toEqual([])
})

test('a navigation in the browser takes a pending load too', async () => {
  const { page, problems } = await app.visit('/')
  await hydrated(page, 'me', 'First since 2019')
  await page.getByRole('link', { name: 'News' }).click()
  await page.getByText('Waiting').waitFor()
  app.api.routes['/news'].answer({ body: 'High water' })
  await hydrated(page, 'news', 'High water')
  expect(app.api.log()).toEqual(['server GET /me', 'server GET /news'])
  expect(problems).toEqual([])
})

test('a section that fails on the server is loaded by the browser, with a clean console', async () => {
  app.api.routes['/news'] = failsOnServer
  const { page, response, problems } = await app.visit('/board')
  await hydrated(page, 'board', 'First: Second try')
  expect(await response.text()).toContain('>First: no news</p>')
  expect(await response.text()).not.toContain('secret')
  expect(app.api.log().sort()).toEqual(['browser GET /news', 'server GET /me', 'server GET /news'])
  expect(problems).toEqual([])
})

test('a query that fails on the server leaves its boundary to the browser', async () => {
  app.api.routes['/news'] = failsOnServer
  const { page, response, problems } = await app.visit('/news')
  await hydrated(page, 'news', 'Second try')
  expect(await response.text()).not.toContain('secret')
  expect(app.api.log()).toEqual(['server GET /news', 'browser GET /news'])
  expect(problems).toEqual([])
})

describe('a static page', () => {
  beforeEach(() => void (app.api.routes['/news'] = () => ({ body: 'Later news' })))

  async function visitStatic(how) {
    const visit = await app.visit(`/static/${how}`)
    expect(visit.response.headers()['x-nextjs-cache']).toBe('HIT')
    return { ...visit, html: await visit.response.text() }
  }

  test.each(['fresh', 'pending'])('shows the data of its build: %s', async (how) => {
    const { page, html, problems } = await visitStatic(how)
    expect(html).toContain('>Built news</p>')
    await hydrated(page, 'news', 'Built news')
    expect([app.api.log(), problems]).toEqual([[], []])
  })

  test('reloads that data once it is stale', async () => {
    const { page, html, problems } = await visitStatic('stale')
    expect(html).toContain('>Built news</p>')
    await hydrated(page, 'news', 'Later news')
    expect(problems).toEqual([])
  })

  test.each(['not-prefetched', 'failed', 'failed-later'])(
    'leaves a Suspense hook to the browser: %s',
    async (how) => {
      const { page, html, problems } = await visitStatic(how)
      expect(html).toContain('<p>Waiting</p>')
      await hydrated(page, 'news', 'Later news')
      expect([app.api.requests.length, problems]).toEqual([1, []])
    },
  )

  test('leaves a dashboard that was not prefetched to the browser', async () => {
    const { page, problems } = await visitStatic('dashboard')
    await hydrated(page, 'board', 'First: Later news')
    expect(problems).toEqual([])
  })
})

test("a client that reads cookies makes its page dynamic, and each user's own", async () => {
  app.api.routes['/me'] = ({ headers }) => ({ body: { name: headers.cookie } })
  for (const cookie of ['user=1', 'user=2']) {
    const response = await fetch(`${app.url}/cookies`, { headers: { cookie } })
    expect(await response.text()).toContain(`<p>${cookie}</p>`)
  }
})

test('userFrom names the user of a cookie on the server, and follows a sign-in in the browser', async () => {
  const userOf = ({ headers }) => headers.cookie?.replace('session=', '') || null
  let next = 'ann'
  app.api.routes = {
    '/me': (request) => (userOf(request) ? { body: { id: userOf(request) } } : { status: 401 }),
    '/news': (request) => ({ body: `News for ${userOf(request)}` }),
    '/session': () => ({ body: 'Welcome', headers: { 'set-cookie': `session=${next}; Path=/` } }),
  }
  const { page, response, problems } = await app.visit('/account')
  expect(await response.text()).toContain('<h1>Rendered for null</h1>')
  await hydrated(page, 'user', 'null known')
  await page.getByRole('button', { name: 'Switch' }).click()
  await hydrated(page, 'news', 'News for ann')

  app.api.requests.length = 0
  const html = await (await page.reload()).text()
  expect(html).toContain('<h1>Rendered for ann</h1>')
  expect(html).toContain('>News for ann</p>')
  await hydrated(page, 'user', 'ann known')
  expect(app.api.requests.map(({ url }) => url).sort()).toEqual(['/me', '/me', '/news'])

  next = 'bob'
  await page.getByRole('button', { name: 'Switch' }).click()
  await hydrated(page, 'user', 'bob known')
  await hydrated(page, 'news', 'News for bob')
  // Chromium logs the guest's 401.
  expect(problems.filter((problem) => !problem.includes('401'))).toEqual([])
})

describe('with middleware', () => {
  const render = async (query) => {
    const search = new URLSearchParams({ query: JSON.stringify(query) })
    return (await fetch(`${app.url}/middleware?${search}`)).text()
  }

  test('a retry reaches the server', async () => {
    const replies = [{ status: 503 }, { body: 'Second try' }]
    app.api.routes['/news'] = () => replies.shift()
    expect(await render('/news')).toContain('<p>Second try</p>')
  })

  test('a POST has its length', async () => {
    app.api.routes['/news'] = () => ({ body: 'Found' })
    expect(await render({ url: '/news', body: { text: 'weir' } })).toContain('<p>Found</p>')
    expect(app.api.requests).toMatchObject([
      {
        body: '{"text":"weir"}',
        headers: { 'content-length': '15', authorization: 'Bearer token' },
      },
    ])
  })

  test('a POST follows a 307 with its body', async () => {
    app.api.routes['/news'] = () => ({ status: 307, headers: { location: '/news/' } })
    app.api.routes['/news/'] = ({ body }) => ({ body: JSON.parse(body).text })
    expect(await render({ url: '/news', body: { text: 'weir' } })).toContain('<p>weir</p>')
  })

  test("the option `next` puts a reply in Next's data cache", async () => {
    let count = 0
    app.api.routes['/news'] = () => ({ body: `Reply ${++count}` })
    const query = { url: '/news', next: { revalidate: 3600 } }
    expect(await render(query)).toContain('<p>Reply 1</p>')
    expect(await render(query)).toContain('<p>Reply 1</p>')
  })
})

describe('what Next.js throws to steer', () => {
  const newsRequests = () => app.api.requests.filter(({ url }) => url === '/news')

  describe.each([
    ['redirect()', 401, 307, 'Sign in', ''],
    ['notFound()', 404, 404, 'Not here', '?missing'],
  ])('%s', (_, apiStatus, pageStatus, heading, search) => {
    beforeEach(() => void (app.api.routes['/news'] = () => ({ status: apiStatus })))

    test.each(['fetch', 'prefetch', 'fn', 'dashboard', 'write'])(
      'on the server is obeyed, and neither retried nor reported: %s',
      async (how) => {
        const response = await fetch(`${app.url}/steer/${how}`, { redirect: 'manual' })
        expect([response.status, newsRequests().length]).toEqual([pageStatus, 1])
        expect(app.output()).not.toMatch(/Reported: NEXT_|unhandledRejection/)
      },
    )

    test('in a load that is passed on pending is obeyed by the browser', async () => {
      const { page } = await app.visit('/steer/pending')
      await page.getByRole('heading', { name: heading }).waitFor()
      expect(app.api.log()).toEqual(['server GET /news'])
      expect(app.output()).not.toMatch(/Reported: NEXT_|unhandledRejection/)
    })

    test.each([
      'useFetch',
      'useSuspenseFetch',
      'useDashboard',
      'useSuspenseDashboard',
      'useInfiniteFetch',
      'useMutation',
      'useStream',
    ])('in the browser is obeyed: %s', async (hook) => {
      const { page, problems } = await app.visit(`/browser/${hook}${search}`)
      await hydrated(page, 'ready', 'Ready')
      await page.getByRole('button', { name: 'Start' }).click()
      await page.getByRole('heading', { name: heading }).waitFor()
      expect(problems).toEqual([])
    })
  })

  test('a Server Action that redirects runs once, is no failure, and its entries reload', async () => {
    let text = 'High water'
    app.api.routes['/news'] = ({ body }) => ({ body: (text = body || text) })
    const { page, problems } = await app.visit('/action')
    await hydrated(page, 'ticker', 'High water')
    await page.getByRole('button', { name: 'Save' }).click()
    await page.getByRole('heading', { name: 'Saved' }).waitFor()
    await hydrated(page, 'ticker', 'Low water')
    expect(app.api.log()).toEqual(['browser GET /news', 'server POST /news', 'browser GET /news'])
    expect(problems).toEqual([])

    // One navigation, so one step back.
    await page.goBack()
    await page.getByRole('button', { name: 'Save' }).waitFor()
  })
})
