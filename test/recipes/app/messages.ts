export declare function explain(error: Error): string
export declare function toast(text: string): void
