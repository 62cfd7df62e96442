// Starts Firefox and WebKitGTK as they are installed, since Playwright drives only its own builds.
// Each is given a proxy on loopback that refuses everything, and only loopback goes around it.
import { spawn } from 'node:child_process'
import { existsSync, readdirSync, writeFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'

function find(setting, candidates, advice) {
  const found = (process.env[setting] ? [process.env[setting]] : candidates).find(existsSync)
  if (!found) throw new Error(`${advice}, or set ${setting} to its executable.`)
  return found
}

/** In a process group of its own, so that its child processes can be ended with it. */
function start(command, args, home, env) {
  const folders = { HOME: home, XDG_CACHE_HOME: home, XDG_CONFIG_HOME: home, XDG_DATA_HOME: home }
  return spawn(command, args, {
    detached: true,
    stdio: ['ignore', 'ignore', 'pipe'],
    env: { ...process.env, ...folders, TMPDIR: home, ...env },
  })
}

export function launchFirefox(url, home, proxy) {
  const paths = process.env.PATH.split(delimiter)
  const candidates = ['firefox-esr', 'firefox'].flatMap((name) => paths.map((at) => join(at, name)))
  const firefox = find('FIREFOX_PATH', candidates, 'Install Firefox')
  const preferences = {
    'network.proxy.type': 1,
    'network.proxy.http': proxy.hostname,
    'network.proxy.http_port': Number(proxy.port),
    'network.proxy.ssl': proxy.hostname,
    'network.proxy.ssl_port': Number(proxy.port),
    // Firefox would otherwise try again without the proxy, and look up names ahead of it.
    'network.proxy.failover_direct': false,
    'network.proxy.allow_bypass': false,
    'network.dns.disabled': true,
    'network.trr.mode': 5,
    'network.captive-portal-service.enabled': false,
    'network.connectivity-service.enabled': false,
    // A machine with only loopback is not offline.
    'network.manage-offline-status': false,
    'app.normandy.enabled': false,
    'app.update.enabled': false,
    'browser.newtabpage.enabled': false,
    'browser.region.network.url': '',
    'browser.safebrowsing.downloads.enabled': false,
    'browser.safebrowsing.malware.enabled': false,
    'browser.safebrowsing.phishing.enabled': false,
    'browser.startup.homepage_override.mstone': 'ignore',
    'datareporting.healthreport.uploadEnabled': false,
    'datareporting.policy.dataSubmissionEnabled': false,
    'dom.push.connection.enabled': false,
    'extensions.update.enabled': false,
    'toolkit.telemetry.enabled': false,
  }
  const lines = Object.entries(preferences).map(
    ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`,
  )
  writeFileSync(join(home, 'user.js'), lines.join(''))
  return start(firefox, ['--headless', '--no-remote', '--profile', home, url], home)
}

export function launchWebKit(url, home, proxy) {
  const libraries = ['/usr/libexec', ...readdirSync('/usr/lib').map((name) => `/usr/lib/${name}`)]
  const candidates = libraries.map((folder) => `${folder}/webkit2gtk-4.1/MiniBrowser`)
  const browser = find('WEBKIT_PATH', candidates, "Install WebKitGTK's MiniBrowser and xvfb")
  const args = [browser, `--proxy=${proxy.origin}`, '--ignore-host=127.0.0.1', url]
  // There is no GPU and no accessibility bus to wait for.
  const env = { WEBKIT_DISABLE_COMPOSITING_MODE: '1', NO_AT_BRIDGE: '1' }
  return start('xvfb-run', ['--auto-servernum', ...args], home, env)
}
