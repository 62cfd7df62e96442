declare module '*/source-alias.js' {
  export const sourceAlias: import('vite').Alias[]
}
