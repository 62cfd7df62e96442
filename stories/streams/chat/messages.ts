import { query, type InfiniteData, type InfiniteQuery, type Mutation } from 'react-freshet'
import { sse } from 'react-freshet/stream'
import type { Message, MessagesPage } from './api'

type History = InfiniteData<MessagesPage, number | null>

export const history: InfiniteQuery<MessagesPage, number | null> = {
  key: ['messages'],
  initial: null,
  page: (before) => query<MessagesPage>({ url: '/messages', params: { before } }),
  next: (page) => page.before,
}

// A message of our own comes twice, as the reply to the write and on the stream.
function withMessage(list: History, message: Message): History {
  if (list.pages.some((page) => page.messages.some(({ id }) => id === message.id))) return list
  const pages = list.pages.map((page, index) =>
    index ? page : { ...page, messages: [message, ...page.messages] },
  )
  return { ...list, pages }
}

export const newMessages = sse<Message>({
  url: '/events',
  // An updater aborts no load. When the reply lands, its rows and these both show.
  onMessage: (message, { client }) =>
    client.set(history, (list) => list && withMessage(list, message)),
  // Catch up on what was said before the connection opened.
  onOpen: ({ client }) => client.invalidate(history),
})

export const sendMessage: Mutation<Message, Message> = {
  request: (draft) => ({ url: '/send', body: draft }),
  optimistic: (draft, update) => update(history, (list) => withMessage(list, draft)),
  confirm: (saved, _draft, update) => update(history, (list) => withMessage(list, saved)),
}

// The reply to a send can overtake an earlier message on the stream, so the order of arrival is not
// the server's. Messages that are still being sent go last.
export function inOrder(pages: MessagesPage[]): Message[] {
  const place = ({ position }: Message): number => position ?? Number.MAX_SAFE_INTEGER
  return pages
    .flatMap((page) => page.messages)
    .reverse()
    .sort((a, b) => place(a) - place(b))
}
