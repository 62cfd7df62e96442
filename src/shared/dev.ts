// Code for development alone stands under this test, written out so that bundlers can drop it:
//
//   if (hasEnv && process.env.NODE_ENV !== 'production') warn('...')

/** Whether `process.env.NODE_ENV` can be read. Bundlers replace it; a plain `<script>` has none. */
export const hasEnv: boolean = /* @__PURE__ */ (() => {
  try {
    return process.env.NODE_ENV !== 'production'
  } catch {
    return false
  }
})()

const warned = /* @__PURE__ */ new Set<string>()

/** Warns of a mistake that would otherwise pass silently. Each message is logged once. */
export function warn(message: string): void {
  if (!warned.has(message)) console.warn(`react-freshet: ${message}`)
  warned.add(message)
}
