const { setImmediate } = globalThis

/** Resolves when every promise callback has run, and Node has reported unhandled rejections. */
const drain = () => new Promise((resolve) => setImmediate(resolve))

/** Far more than any scenario needs. */
const MOST_TASKS = 50_000

/**
 * One event loop in virtual time, for the server and every page. A task belongs to a page, and its
 * promise callbacks drain before the next task runs. So `page` always says whose code is running,
 * and a page that closes takes its timers with it.
 */
export function createEventLoop(afterTask) {
  /** The latest first. */
  const tasks = []
  /** React's scheduler is shared by all pages, so its tasks run at once, even for a closed one. */
  const urgent = []
  let count = 0

  async function run(page, callback) {
    if (++count > MOST_TASKS) throw new Error('The tasks never end')
    loop.page = page
    callback()
    await drain()
    while (urgent.length) {
      urgent.shift()()
      await drain()
    }
    if (page && !page.isClosed) afterTask(page)
    loop.page = undefined
  }

  const loop = {
    now: 0,
    page: undefined,
    run,
    runSoon: (callback) => urgent.push(callback),

    /** Queues a task for `page`, or with none for the world outside the browser. */
    after(ms, page, callback) {
      const task = { at: loop.now + ms, page, callback }
      let position = tasks.length
      while (position && tasks[position - 1].at <= task.at) position--
      tasks.splice(position, 0, task)
      return task
    },

    cancel(task) {
      const position = tasks.indexOf(task)
      if (position >= 0) tasks.splice(position, 1)
    },

    async advance(ms) {
      const end = loop.now + ms
      while (tasks.at(-1)?.at <= end) {
        const { at, page, callback } = tasks.pop()
        loop.now = at
        if (!page) callback()
        else if (!page.isClosed) await run(page, callback)
      }
      loop.now = end
    },
  }
  return loop
}
