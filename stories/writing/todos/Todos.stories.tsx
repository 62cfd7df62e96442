import type { Meta, StoryObj } from '@storybook/react-vite'
import { expect, waitFor } from 'storybook/test'
import { defineDemo, expectRequests, region } from '../../kit'
import { todosApi } from './api'
import { Todos } from './Todos'
import source from './Todos.tsx?raw'
import writesSource from './writes.ts?raw'

export default {
  title: 'Writing/Todo list',
  component: Todos,
  parameters: defineDemo({
    summary:
      'Each change shows at once, as a layer over the server’s list. When one fails, that layer alone is taken away. The list reloads once, after the last change.',
    hint: 'Tick, add and delete as fast as you can. One request in four fails.',
    source: { 'writes.ts': writesSource, 'Todos.tsx': source },
    api: todosApi,
    latency: 1200,
    failureRate: 0.25,
    // The script picks its own failure.
    forScript: { latency: 400, failureRate: 0 },
  }),
} satisfies Meta

export const OverlappingEdits: StoryObj = {
  name: 'Todo list',
  async play({ canvas, userEvent, demo }) {
    const app = region(canvas, 'Demo')
    const { network, log } = demo
    const shown = (): string[] =>
      app
        .getAllByRole<HTMLInputElement>('checkbox')
        .map((box) => `${box.checked ? '✓ ' : ''}${box.labels?.[0]?.textContent}`)
    await app.findByText('Clear the weir')

    network.hold('/todos', '/todos/1', '/todos/2', '/todos/3')
    network.failNext('/todos/2')
    await userEvent.click(app.getByRole('checkbox', { name: 'Read the gauge at Cold Ford' }))
    await userEvent.click(app.getByRole('checkbox', { name: 'Clear the weir' }))
    await userEvent.click(app.getByRole('button', { name: 'Delete Test the flood siren' }))
    await userEvent.type(app.getByRole('textbox', { name: 'New todo' }), 'Move the boats{Enter}')
    await expect(app.getByText('Saving 4')).toBeVisible()
    const others = ['Order sandbags', 'Move the boats']
    await expect(shown()).toEqual(['✓ Read the gauge at Cold Ford', '✓ Clear the weir', ...others])

    network.release('/todos/2')
    await expect(await app.findByRole('alert')).toHaveTextContent('Clear the weir')
    const rest = ['✓ Read the gauge at Cold Ford', 'Clear the weir', ...others]
    await expect(shown()).toEqual(rest)

    network.release('/todos/3', '/todos')
    await app.findByText('Saving 1')
    await expect(shown()).toEqual(rest)
    network.release('/todos/1')
    await expectRequests(demo, '/todos', ['done', 'done', 'done'])
    await expect(log.requests('/todos').map(({ method }) => method)).toEqual(['GET', 'POST', 'GET'])
    await waitFor(() => expect(app.getByRole('checkbox', { name: 'Move the boats' })).toBeEnabled())
    await expect(shown()).toEqual(rest)

    await userEvent.click(app.getByRole('button', { name: 'Try again' }))
    await app.findByText('Nothing to save')
    await expect(shown()).toContain('✓ Clear the weir')
    await expect(app.queryByRole('alert')).toBeNull()
  },
}
