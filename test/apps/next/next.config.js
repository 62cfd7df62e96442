export default {
  agentRules: false,
  experimental: { agentUpgrade: false, cpus: 1 },
  rewrites: async () => [{ source: '/api/:path', destination: `${process.env.API_URL}/:path` }],
}
