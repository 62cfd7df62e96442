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
]
