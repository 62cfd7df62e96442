// Components for compiler.test.tsx, which runs this file through React Compiler.
import { useState } from 'react'
import { useDashboard, useFetch, useIsFetching } from 'react-freshet'

function Details({ result }) {
  const [isOpen, setOpen] = useState(false)
  return <button onClick={() => setOpen(true)}>{isOpen ? result.data : result.status}</button>
}

export function Handed({ query }) {
  const result = useFetch(query, { select: (text) => text.toUpperCase() })
  return <Details result={result} />
}

function useNamed(query) {
  const { data, ...rest } = useFetch(query)
  return { ...rest, name: data }
}

export function Spread({ query }) {
  const { name, fetching } = useNamed(query)
  return <p>{`${name} ${fetching} ${useIsFetching()}`}</p>
}

export function Overview({ queries }) {
  const board = useDashboard(queries)
  return (
    <p>
      {board.progress.settled}:
      {board.sections.map((section, index) => (
        <Details key={index} result={section} />
      ))}
    </p>
  )
}
