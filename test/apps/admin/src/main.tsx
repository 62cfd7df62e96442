import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { FetchProvider, useOnline } from 'react-freshet'
import { BrowserRouter, Route, Routes } from 'react-router'
import { client } from './api'
import { ProductDetail } from './ProductDetail'
import { Products } from './Products'

function App() {
  return (
    <>
      {!useOnline() && (
        <p className="banner" role="status">
          You are offline
        </p>
      )}
      <main>
        <Routes>
          <Route index element={<Products />} />
          <Route path="products/:id" element={<ProductDetail />} />
        </Routes>
      </main>
    </>
  )
}

const root = document.getElementById('root')
if (!root) throw new Error('The page has no #root')
createRoot(root).render(
  <StrictMode>
    <FetchProvider client={client}>
      <BrowserRouter>
        <App />
      </BrowserRouter>
    </FetchProvider>
  </StrictMode>,
)
