'use client'

// The entry point `react-freshet/transfer`.

export type { Transfer, TransferResult } from './definition'
export type { Progress } from './progress'
export { useTransfer } from './use-transfer'
