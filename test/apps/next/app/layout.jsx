import Link from 'next/link'
import { Providers } from './providers'

export const metadata = { icons: 'data:,' }

export default function Layout({ children }) {
  return (
    <html lang="en">
      <body>
        <Link href="/news" prefetch={false}>
          News
        </Link>
        <Providers baseUrl={process.env.API_URL}>{children}</Providers>
      </body>
    </html>
  )
}
