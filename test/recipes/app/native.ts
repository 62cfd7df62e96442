export declare const AppState: {
  currentState: string
  addEventListener(type: 'change', listener: () => void): { remove(): void }
}

export declare const NetInfo: {
  addEventListener(listener: (state: { isConnected: boolean | null }) => void): () => void
}
