/** The tour, in order. `to` is a story's id. */
export const stops = [
  {
    to: 'reading-first-fetch--shared-data',
    title: 'First fetch',
    text: 'Three components, one request. Then loading, retries, an error and an empty list.',
  },
  {
    to: 'reading-out-of-order-replies--race',
    title: 'Out-of-order replies',
    text: 'A plain effect shows the wrong station. The hook beside it does not.',
  },
  {
    to: 'reading-search--search',
    title: 'Search',
    text: 'Debounced typing, aborted requests, and results that never blink.',
  },
  {
    to: 'reading-pagination--pagination',
    title: 'Pagination',
    text: 'The next page is in the cache before it is asked for.',
  },
  {
    to: 'reading-feed--feed',
    title: 'Feed',
    text: 'A list that grows as you scroll, and survives a failed page.',
  },
  {
    to: 'reading-polling--polling',
    title: 'Polling',
    text: 'Ask about a job until it finishes, and then stop.',
  },
  {
    to: 'reading-images--images',
    title: 'Images',
    text: 'A picture behind a token, cached as a blob.',
  },
  {
    to: 'dashboards-overview--one-by-one',
    title: 'Dashboards',
    text: 'Widgets land one by one. One depends on another, and one fails alone.',
  },
  {
    to: 'storage-and-timing-preferences--preferences',
    title: 'Preferences',
    text: 'State that survives a reload and follows across tabs.',
  },
  {
    to: 'storage-and-timing-draft--draft',
    title: 'Draft',
    text: 'A preview and a save that wait for a pause in the typing.',
  },
  {
    to: 'writing-todo-list--overlapping-edits',
    title: 'Todo list',
    text: 'Edits show at once. When one fails, it alone is undone.',
  },
  {
    to: 'writing-list-and-detail--in-step',
    title: 'List and detail',
    text: 'One station in two views, kept in step with no reload.',
  },
  {
    to: 'writing-uploads-and-downloads--files',
    title: 'Uploads and downloads',
    text: 'Progress each way, an unknown total, and cancel.',
  },
  {
    to: 'writing-typed-api--typed-api',
    title: 'Typed API',
    text: 'Calls typed from an OpenAPI document, down to the 422 under each field.',
  },
  {
    to: 'suspense-and-routing-suspense--boundaries',
    title: 'Suspense',
    text: 'Components with no loading state, and a boundary that retries.',
  },
  {
    to: 'suspense-and-routing-address-book--browse',
    title: 'Address book',
    text: 'React Router’s loaders and actions, on the same cache.',
  },
  {
    to: 'bad-networks-outage--outage',
    title: 'Outage',
    text: 'A failing server is left alone until a probe gets through.',
  },
  {
    to: 'bad-networks-token-refresh--token-refresh',
    title: 'Token refresh',
    text: 'Three requests meet an expired token, and share one refresh.',
  },
  {
    to: 'bad-networks-batching--batching',
    title: 'Batching',
    text: 'A hundred queries go out as one request.',
  },
  {
    to: 'streams-live-ticker--live-ticker',
    title: 'Live ticker',
    text: 'Server-sent events that miss nothing when the line drops.',
  },
  {
    to: 'streams-streamed-reply--streamed-reply',
    title: 'Streamed reply',
    text: 'An answer that arrives a word at a time.',
  },
  {
    to: 'streams-chat--chat',
    title: 'Chat',
    text: 'History, a busy feed and overlapping sends in one list. Then another user.',
  },
  {
    to: 'offline-field-notes--notes',
    title: 'Field notes',
    text: 'A note made offline survives a restart, and goes out later.',
  },
  {
    to: 'offline-tabs-in-step--tabs',
    title: 'Tabs in step',
    text: 'Two tabs share their writes, and poll once between them.',
  },
  {
    to: 'devtools--entries',
    title: 'Devtools',
    text: 'What the cache holds, and why each load began.',
  },
]
