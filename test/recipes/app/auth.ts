export declare const sdk: {
  getSession(): Promise<{ userId: string; token: string } | null>
  onChange(listener: () => void): void
}
