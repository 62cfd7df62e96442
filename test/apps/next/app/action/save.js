'use server'

import { redirect } from 'next/navigation'

export async function save(text) {
  await fetch(`${process.env.API_URL}/news`, { method: 'POST', body: text })
  redirect('/action/saved')
}
