import type { Meta, StoryObj } from '@storybook/react-vite'
import { expect, waitFor } from 'storybook/test'
import { defineDemo, expectRequests, region } from '../../kit'
import { AddressBook } from './AddressBook'
import { addressBookApi } from './api'
import contactSource from './Contact.tsx?raw'
import { account, contact } from './contacts'
import contactsSource from './contacts.ts?raw'
import useWriteSource from './use-write.ts?raw'
import routesSource from './routes.tsx?raw'

type Story = StoryObj<typeof AddressBook>
type Canvas = Parameters<NonNullable<Story['play']>>[0]['canvas']

export default {
  title: 'Suspense and routing/Address book',
  component: AddressBook,
  args: { at: '/' },
  parameters: defineDemo({
    source: {
      'routes.tsx': routesSource,
      'contacts.ts': contactsSource,
      'Contact.tsx': contactSource,
      'use-write.ts': useWriteSource,
    },
    latency: 200,
    client: () => ({ staleTime: 60_000 }),
    api: addressBookApi,
  }),
} satisfies Meta<typeof AddressBook>

const link = (canvas: Canvas, name: string | RegExp): Promise<HTMLElement> =>
  canvas.findByRole('link', { name })
const button = (canvas: Canvas, name: string): Promise<HTMLElement> =>
  canvas.findByRole('button', { name })

async function expectPage(canvas: Canvas, address: string, name: string): Promise<void> {
  await expect(await canvas.findByRole('heading', { name })).toBeVisible()
  await expect(canvas.getByLabelText('Address').textContent).toBe(address)
}

export const Browse: Story = {
  name: 'Search and browse',
  parameters: defineDemo({
    summary:
      '`routeLoader` fills the cache before a route renders, and `usePrefetch` starts on hover, so a click finds its data waiting. The search lives in the URL.',
    hint: 'Raise the latency and type quickly: each key aborts the last search. Then press “Back”.',
  }),
  async play({ canvas, userEvent, demo }) {
    const weir = await link(canvas, 'Birch Weir office')
    demo.network.hold('/contacts?q=w')
    const search = canvas.getByRole('searchbox')
    await userEvent.type(search, 'w')
    await expectRequests(demo, '/contacts?q=w', ['pending'])
    await userEvent.type(search, 'e')
    await expectRequests(demo, '/contacts?q=w', ['aborted'])
    await waitFor(() => expect(canvas.queryByRole('link', { name: /Flood desk/ })).toBeNull())

    await userEvent.hover(weir)
    await expectRequests(demo, '/contacts/2', ['done'])
    await userEvent.click(weir)
    await expectPage(canvas, '/contacts/2?q=we', 'Birch Weir office')

    await userEvent.clear(search)
    await link(canvas, /Flood desk/)
    await expect(demo.log.states('/contacts/2')).toEqual(['done'])
    await expect(demo.log.states('/contacts')).toEqual(['done'])
  },
}

export const Edit: Story = {
  name: 'Create, edit and delete',
  args: { at: '/contacts/new' },
  parameters: defineDemo({
    summary:
      '`routeAction` runs each form as a write and invalidates what it touched, so the sidebar follows. A failure comes back as action data, so the form and its text stay.',
    hint: 'Give the contact a name and save it.',
  }),
  async play({ canvas, userEvent }) {
    await userEvent.type(await canvas.findByLabelText('Name'), 'Ferry')
    await userEvent.click(await button(canvas, 'Save'))
    await expectPage(canvas, '/contacts/5', 'Ferry')

    await userEvent.click(await link(canvas, 'Edit'))
    await userEvent.type(await canvas.findByLabelText('Name'), ' house')
    await userEvent.click(await button(canvas, 'Save'))
    await expectPage(canvas, '/contacts/5', 'Ferry house')
    const inSidebar = await link(canvas, 'Ferry house')

    await userEvent.click(await button(canvas, 'Delete'))
    await canvas.findByText('Who to call')
    await expect(inSidebar).not.toBeInTheDocument()

    await userEvent.click(await link(canvas, 'New contact'))
    await userEvent.click(await button(canvas, 'Save'))
    await expect(await canvas.findByRole('alert')).toHaveTextContent('A contact needs a name.')
  },
}

export const Favourite: Story = {
  name: 'Optimistic star',
  args: { at: '/contacts/1' },
  parameters: defineDemo({
    summary:
      'A fetcher submits the star. Its optimistic edit shows on the page and in the sidebar before the server has answered.',
    hint: 'Raise the latency and press the star.',
  }),
  async play({ canvas, userEvent, demo }) {
    const star = await button(canvas, 'Favourite')
    demo.network.hold('/contacts/1')
    await userEvent.click(star)
    await expectRequests(demo, '/contacts/1', ['done', 'pending'])
    await expect(star).toHaveAttribute('aria-pressed', 'true')
    await expect(await link(canvas, /Alder Bridge lock.*favourite/)).toBeVisible()

    demo.network.release('/contacts/1')
    await expectRequests(demo, '/contacts/1', ['done', 'done', 'done'])
    await expect(star).toHaveAttribute('aria-pressed', 'true')
  },
}

export const NotFound: Story = {
  name: 'A lazy route and a 404',
  parameters: defineDemo({
    summary:
      'An `HttpError` reaches the error boundary of its route as a route error response, with its status and body. The sidebar stays.',
    hint: 'Press “About”, then “Old link”. Pick a contact to leave the error behind.',
  }),
  async play({ canvas, userEvent }) {
    await userEvent.click(await link(canvas, 'About'))
    await expectPage(canvas, '/about', 'About this book')
    await userEvent.click(await link(canvas, 'Old link'))
    await expect(await region(canvas, 'Page').findByRole('alert')).toHaveTextContent(
      '404: There is no such contact.',
    )
    await expect(await link(canvas, 'Birch Weir office')).toBeVisible()
  },
}

export const SignOut: Story = {
  name: 'A protected route',
  args: { at: '/contacts/1' },
  parameters: defineDemo({
    summary:
      'The account page redirects to sign-in on a 401. Signing out calls `client.clear()`, so nothing of that session is left to show.',
    hint: 'Press “Account”. Sign in, sign out, and press “Back”.',
  }),
  async play({ canvas, userEvent, demo }) {
    await userEvent.click(await link(canvas, 'Account'))
    await expectPage(canvas, '/sign-in', 'Staff only')
    await userEvent.click(await button(canvas, 'Sign in'))
    await expectPage(canvas, '/account', 'Duty officer')
    await expect(demo.client.get(contact('1'))).toBeDefined()

    await userEvent.click(await button(canvas, 'Sign out'))
    await expectPage(canvas, '/sign-in', 'Staff only')
    await expect(demo.client.get(account)).toBeUndefined()
    await expect(demo.client.get(contact('1'))).toBeUndefined()
  },
}
