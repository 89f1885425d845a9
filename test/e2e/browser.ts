// A Chromium that is already on this machine. Nothing is ever downloaded.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright';

const FLAGS = [
  '--use-gl=angle',
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  // Only WebGL needs the software GPU. The page itself is drawn far more quickly without it.
  '--disable-gpu-compositing',
  '--disable-gpu-rasterization',
  '--disable-background-networking',
  '--disable-component-update',
  '--no-proxy-server',
];

function installedBrowser() {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) =>
      ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'].map((name) => join(folder, name)),
    );
  const { PROGRAMFILES = '', 'PROGRAMFILES(X86)': programsX86 = '' } = process.env;
  return [
    ...onPath,
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    '/Applications/Chromium.app/Contents/MacOS/Chromium',
    join(PROGRAMFILES, 'Google/Chrome/Application/chrome.exe'),
    join(programsX86, 'Microsoft/Edge/Application/msedge.exe'),
    chromium.executablePath(),
  ].find((path) => existsSync(path));
}

const hasPackagedBrowser = !process.env.HOLOFORM_CHROMIUM && process.platform === 'linux' && process.arch === 'x64';

/** Unpacks it on first use. The package brings its own NSS libraries, but only offers them on AWS Lambda. */
async function packagedBrowser() {
  const hasNss = spawnSync('/sbin/ldconfig', ['-p']).stdout?.includes('libnss3.so');
  if (!hasNss) process.env.AWS_EXECUTION_ENV = 'AWS_Lambda_nodejs20.x';
  return (await import('@sparticuz/chromium')).default.executablePath();
}

/** Vitest calls this before any test, so that no test finds a browser that another is still unpacking. */
export async function setup() {
  if (hasPackagedBrowser) await packagedBrowser();
}

async function browserPath() {
  if (process.env.HOLOFORM_CHROMIUM) return process.env.HOLOFORM_CHROMIUM;
  if (hasPackagedBrowser) return packagedBrowser();
  const path = installedBrowser();
  if (!path) throw new Error('No Chrome, Chromium or Edge was found. Set HOLOFORM_CHROMIUM to the path of one.');
  return path;
}

export async function launchBrowser() {
  return chromium.launch({ executablePath: await browserPath(), args: FLAGS });
}
