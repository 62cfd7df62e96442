import { useState } from 'react'
import { useDebounce, useDebouncedCallback, useLocalStorage } from 'react-freshet'

/** A draft that is saved, and previewed, once typing stops. */
export function Editor({ name, ms }) {
  const [text, setText] = useState('')
  const [saved, setSaved] = useLocalStorage('draft', { by: 'nobody', text: '' })
  const preview = useDebounce({ text }, ms)
  const save = useDebouncedCallback((text) => setSaved({ by: name, text }), ms)
  const onChange = (event) => {
    setText(event.target.value)
    save(event.target.value)
  }
  return (
    <>
      <input value={text} onChange={onChange} />
      <output>{`preview: ${preview.text}, saved: ${saved.text} by ${saved.by}`}</output>
    </>
  )
}
