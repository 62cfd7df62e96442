// Fifty calls to GitHub's API, as TypeScript for either of two clients. Each reads a field of its
// reply into a typed variable, so that the reply's type is worked out too.

const REPO = '/repos/{owner}/{repo}'
const ISSUE = `${REPO}/issues/{issue_number}`
const PULL = `${REPO}/pulls/{pull_number}`

/** The method and path, the field to read and its type, and the query or the body. */
const CALLS = [
  ['get /user', '.login: string'],
  ['get /users/{username}', '.followers: number'],
  ['get /users/{username}/repos', '[0].name: string', { sort: 'updated', per_page: 5 }],
  ['get /users/{username}/followers', '[0].login: string', { page: 2 }],
  ['get /user/repos', '[0].private: boolean', { visibility: 'public' }],
  ['get /orgs/{org}', '.public_repos: number'],
  ['get /orgs/{org}/members', '[0].id: number | bigint', { role: 'admin' }],
  ['get /orgs/{org}/teams', '[0].slug: string'],
  ['get /orgs/{org}/repos', '[0].full_name: string', { type: 'forks' }],
  ['get /rate_limit', '.rate.remaining: number'],
  ['get /notifications', '[0].unread: boolean', { all: true }],
  ['get /gists', '[0].public: boolean'],
  ['get /licenses', '[0].key: string', { featured: true }],
  ['get /search/repositories', '.total_count: number', { q: 'react', sort: 'stars' }],
  ['get /search/users', '.items[0].login: string', { q: 'a' }],
  [`get ${REPO}`, '.default_branch: string'],
  [`get ${REPO}/issues`, '[0].title: string', { state: 'open', labels: 'bug' }],
  [`get ${ISSUE}`, '.number: number'],
  [`get ${ISSUE}/comments`, '[0].created_at: string'],
  [`get ${REPO}/pulls`, '[0].head.ref: string', { state: 'closed' }],
  [`get ${PULL}`, '.merged: boolean'],
  [`get ${PULL}/files`, '[0].additions: number'],
  [`get ${PULL}/reviews`, '[0].state: string'],
  [`get ${REPO}/commits`, '[0].commit.message: string', { sha: 'main' }],
  [`get ${REPO}/branches`, '[0].protected: boolean'],
  [`get ${REPO}/tags`, '[0].commit.sha: string'],
  [`get ${REPO}/releases/latest`, '.tag_name: string'],
  [`get ${REPO}/labels`, '[0].color: string'],
  [`get ${REPO}/milestones`, '[0].open_issues: number', { sort: 'due_on' }],
  [`get ${REPO}/actions/runs`, '.workflow_runs[0].run_number: number', { status: 'queued' }],
  ['post /user/repos', '.name: string', { name: 'a', private: true }],
  ['post /orgs/{org}/teams', '.slug: string', { name: 'a', privacy: 'closed' }],
  [`post ${REPO}/issues`, '.number: number', { title: 'a', labels: ['bug'] }],
  [`post ${ISSUE}/comments`, '.url: string', { body: 'a' }],
  [`post ${REPO}/pulls`, '.number: number', { head: 'a', base: 'main' }],
  [`post ${PULL}/reviews`, '.state: string', { event: 'APPROVE' }],
  [`post ${REPO}/releases`, '.draft: boolean', { tag_name: 'v1' }],
  [`post ${REPO}/labels`, '.name: string', { name: 'a', color: 'ffffff' }],
  [`post ${REPO}/milestones`, '.title: string', { title: 'a' }],
  [`post ${REPO}/git/refs`, '.object.sha: string', { ref: 'a', sha: 'b' }],
  ['patch /user', '.login: string', { bio: 'a' }],
  [`patch ${REPO}`, '.archived: boolean', { archived: true }],
  [`patch ${ISSUE}`, '.state: string', { state: 'closed' }],
  [`patch ${PULL}`, '.title: string', { title: 'a' }],
  [`put ${PULL}/merge`, '.merged: boolean', { merge_method: 'squash' }],
  [`put ${REPO}/topics`, '.names: string[]', { names: ['a'] }],
  [`put ${REPO}/subscription`, '.ignored: boolean', { subscribed: true }],
  [`delete ${ISSUE}/labels/{name}`, '[0].name: string'],
  [`delete ${ISSUE}/assignees`, '.title: string', { assignees: ['a'] }],
  [`delete ${PULL}/requested_reviewers`, '.number: number', { reviewers: ['a'] }],
]

const CLIENTS = {
  'react-freshet': {
    head: `import { createClient } from 'react-freshet/core'
import { openapi } from 'react-freshet/openapi'
const client = createClient()
const api = openapi<paths>()`,
    call: (method, path, params, body) =>
      `(await client.fetch(api.${method}('${path}', ${JSON.stringify({ ...params, body })})))`,
  },
  'openapi-fetch': {
    head: `import createClient from 'openapi-fetch'
const api = createClient<paths>()`,
    call: (method, path, params, body) =>
      `(await api.${method.toUpperCase()}('${path}', ${JSON.stringify({ params, body })})).data!`,
  },
}

/** The source of the fifty calls, for `react-freshet` or `openapi-fetch`. */
export function callsFor(name) {
  const { head, call } = CLIENTS[name]
  const lines = CALLS.map(([operation, reading, input], index) => {
    const [method, template] = operation.split(' ')
    const [field, type] = reading.split(': ')
    const values = [...template.matchAll(/\{(\w+)\}/g)].map(([, key]) => [
      key,
      key.endsWith('_number') ? 1 : 'a',
    ])
    const path = values.length ? Object.fromEntries(values) : undefined
    const [query, body] = method === 'get' ? [input] : [undefined, input]
    return `export const value${index}: ${type} = ${call(method, template, { path, query }, body)}${field}`
  })
  return [`import type { paths } from '@octokit/openapi-types'`, head, ...lines, ''].join('\n')
}
