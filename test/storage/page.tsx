import { StrictMode, useEffect } from 'react'
import { createRoot } from 'react-dom/client'
import { useLocalStorage, useSessionStorage } from 'react-freshet'
import { Editor } from '../timing/editor'

/** Shows the start of a stored text, and puts its controls on `window[name]`. */
function Stored({ name, useStorage }) {
  const [text, set, { remove, error, persisted }] = useStorage('text', 'initial')
  useEffect(() => void (window[name] = { set, remove }), [name, set, remove])
  return (
    <p id={`${name}-text`}>
      {text.slice(0, 10)}
      {!persisted && ` (unsaved: ${error?.cause.name})`}
    </p>
  )
}

createRoot(document.getElementById('root')).render(
  <StrictMode>
    <Stored name="local" useStorage={useLocalStorage} />
    <Stored name="session" useStorage={useSessionStorage} />
    <Editor name="tab" ms={Infinity} />
  </StrictMode>,
)
