import { Providers } from '../../app/providers'

export const metadata = { icons: 'data:,' }

export default function Layout({ children }) {
  return (
    <html lang="en">
      <body>
        <Providers baseUrl={process.env.API_URL}>{children}</Providers>
      </body>
    </html>
  )
}
