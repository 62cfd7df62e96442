export interface Product {
  id: number
  name: string
  stock: number
}

export interface Api {
  products(category?: string): Promise<Product[]>
  product(id: number): Promise<Product>
  reviews(page: number): Promise<{ texts: string[]; next?: number }>
  cart(): Promise<number[]>
  offer(): Promise<string>
  add(id: number): Promise<void>
  rename(id: number, name: string): Promise<Product>
}

/** Whoever runs the app fills this in. */
export const api = {} as Api
