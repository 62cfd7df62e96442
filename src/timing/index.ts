export { useDebounce, type DebounceOptions } from './use-debounce'
export {
  useDebouncedCallback,
  type DebouncedCallback,
  type DebouncedCallbackOptions,
} from './use-debounced-callback'
