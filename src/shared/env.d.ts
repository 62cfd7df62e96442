// The one part of Node's `process` that the source reads. It merges with @types/node where that is loaded.
declare namespace NodeJS {
  interface ProcessEnv {
    NODE_ENV?: string
  }
  interface Process {
    env: ProcessEnv
  }
}

// eslint-disable-next-line no-var -- Only a `var` can be declared twice.
declare var process: NodeJS.Process
