import { route } from '@react-router/dev/routes'

export default [route('notes/:id', 'routes/note.jsx')]
