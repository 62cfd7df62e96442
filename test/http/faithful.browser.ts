import { setUpBrowser } from '../support/browser'
import { testFaithfulness } from './faithful'

const visit = setUpBrowser(new URL('./page.tsx', import.meta.url))

testFaithfulness(async (handler) => {
  const { url, requests, open } = await visit(handler)
  const page = await open()
  const run = (task, argument) => page.evaluate(`(${task})(window, ${JSON.stringify(argument)})`)
  return { url, requests, run }
}, true)
