export default {
  agentRules: false,
  experimental: { agentUpgrade: false, cpus: 1 },
}
