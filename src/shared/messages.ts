/** Text for a message, cut short if it is long: a server or a parser may quote a whole document. */
export function clip(text: string, limit = 1000): string {
  return text.length > limit ? `${text.slice(0, limit - 1)}…` : text
}

/** A server's own words in the body of a failure, if it has any. A page is not words. */
export function detailOf(body: unknown): string | undefined {
  const { detail, message, title, error } = Object(body) as Record<string, unknown>
  const words = [body, detail, message, title, error, (error as Error | undefined)?.message].find(
    (text): text is string => typeof text === 'string' && /^\s*[^\s<]/.test(text),
  )
  return words && clip(words.trim())
}
