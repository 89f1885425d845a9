// The parts of the `electron` module that the shell uses. Where Electron's documentation names a rule, breaking it throws.
import { EventEmitter } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { compileFunction, runInNewContext } from 'node:vm';

const MOST_MESSAGE_BYTES = 32 << 20;
const ROLES =
  /^(about|appMenu|close|copy|cut|paste|quit|resetZoom|selectAll|togglefullscreen|windowMenu|zoomIn|zoomOut)$/;
const ACCELERATOR = /^((CmdOrCtrl|Shift|Alt)\+)*([A-Z0-9]|F\d\d?|Escape|Delete|Backspace|Enter|Home|Space)$/;

function rule(holds, message) {
  if (!holds) throw new Error(`Electron would refuse this: ${message}`);
}

/** As across a process boundary: a structured clone, without shared memory, of a bounded size. */
export function acrossIpc(value) {
  const check = (item) => {
    rule(!((item?.buffer ?? item) instanceof SharedArrayBuffer), 'a SharedArrayBuffer cannot be cloned');
    if (typeof item === 'object' && item && !ArrayBuffer.isView(item)) Object.values(item).forEach(check);
  };
  check(value);
  const bytes = serialize(value);
  rule(bytes.length < MOST_MESSAGE_BYTES, 'the message is too large');
  return structuredClone(deserialize(bytes));
}

function checkMenu(items) {
  for (const { role, label, type, accelerator, submenu } of items) {
    rule(role || label || type, 'a menu item needs a label, a role or a type');
    rule(!role || ROLES.test(role), `unknown role ${role}`);
    rule(!accelerator || ACCELERATOR.test(accelerator), `unknown accelerator ${accelerator}`);
    if (submenu) checkMenu(submenu);
  }
  return items;
}

function emitCancellable(emitter, name, ...args) {
  let prevented = false;
  emitter.emit(name, { preventDefault: () => (prevented = true) }, ...args);
  return prevented;
}

/** Runs the preload with no Node globals, and nothing but `electron` to require. Returns what the page can see. */
function runPreload(path, contents, ipcMain, origin) {
  const page = {};
  const send = (channel, ...args) => {
    const copies = acrossIpc(args);
    setImmediate(() => ipcMain.emit(channel, { sender: contents, senderFrame: { origin, parent: null } }, ...copies));
  };
  const electron = {
    contextBridge: { exposeInMainWorld: (name, api) => (page[name] = Object.freeze({ ...api })) },
    ipcRenderer: { send, on: (channel, listener) => contents.toPage.on(channel, listener) },
    webUtils: { getPathForFile: (file) => file.pathOnDisk ?? '' },
  };
  const require = (name) => (rule(name === 'electron', `a sandboxed preload cannot require ${name}`), electron);
  runInNewContext(readFileSync(path, 'utf8'), { require });
  return page;
}

/** Loads the built main script. The test plays the user through `answers`, and looks at the rest of what is returned. */
export function startShell(mainPath, { platform, args, dataFolder }) {
  const seen = { windows: [], output: [], questions: [], answers: [], schemes: [], menu: [], quit: false };
  let ready = false;
  const ipcMain = new EventEmitter();
  const afterReady = (what) => rule(ready, `${what} before the app is ready`);

  const app = Object.assign(new EventEmitter(), {
    isPackaged: true,
    setName: () => {},
    setPath: (_, path) => rule(isAbsolute(path) && existsSync(path), 'setPath needs a folder that exists'),
    enableSandbox: () => rule(!ready, 'enableSandbox after the app is ready'),
    requestSingleInstanceLock: () => true,
    whenReady: () => new Promise((resolve) => setTimeout(() => resolve((ready = true)))),
    quit: () => (seen.quit = true),
    exit: (status) => (seen.quit = status),
  });

  class BrowserWindow extends EventEmitter {
    destroyed = false;
    webContents = Object.assign(new EventEmitter(), {
      toPage: new EventEmitter(),
      isDestroyed: () => this.destroyed,
      setWindowOpenHandler: (handler) => (seen.openWindow = handler),
      reload: () => (seen.reloaded = true),
      send: (channel, ...args) => {
        this.alive();
        const copies = acrossIpc(args);
        setImmediate(() => this.webContents.toPage.emit(channel, { sender: 'ipcRenderer' }, ...copies));
      },
    });

    constructor(options) {
      super();
      afterReady('a window');
      for (const path of [options.icon, options.webPreferences.preload])
        rule(isAbsolute(path) && existsSync(path), `no ${path}`);
      this.options = options;
      seen.windows.push(this);
    }

    async loadURL(url) {
      const scheme = seen.schemes.find(({ scheme }) => url.startsWith(`${scheme}://`));
      rule(scheme?.privileges.standard, 'relative URLs need a standard scheme');
      rule((await seen.fetch({ url })).ok, `ERR_FILE_NOT_FOUND ${url}`);
      this.url = url;
      this.page = runPreload(
        this.options.webPreferences.preload,
        this.webContents,
        ipcMain,
        url.split('/', 3).join('/'),
      );
      this.emit('ready-to-show');
    }

    alive = () => rule(!this.destroyed, 'Object has been destroyed');
    isDestroyed = () => this.destroyed;
    isMaximized = () => (this.alive(), false);
    isMinimized = this.isMaximized;
    getNormalBounds = () => (this.alive(), { x: 3000, y: 40, width: 1234, height: 789 });
    setTitle = (title) => (this.alive(), (this.title = title));
    show = () => (this.alive(), (this.shown = true));
    focus = this.alive;
    setRepresentedFilename = () => rule(platform === 'darwin', 'that is for macOS alone');
    setDocumentEdited = this.setRepresentedFilename;
    close = () => emitCancellable(this, 'close') || this.destroy();
    destroy = () => ((this.destroyed = true), app.emit('window-all-closed'));
  }

  const ask = async (window, options) => {
    window.alive();
    seen.questions.push(options);
    rule(seen.answers.length > 0, `an unexpected dialog: ${options.title ?? options.message}`);
    return seen.answers.shift();
  };
  const defaultSession = {
    setPermissionRequestHandler: (handler) => (seen.requestPermission = handler),
    setPermissionCheckHandler: () => {},
    setSpellCheckerEnabled: () => {},
    webRequest: { onBeforeRequest: (handler) => (seen.beforeRequest = handler) },
  };
  const electron = {
    app,
    BrowserWindow,
    ipcMain,
    nativeTheme: {},
    dialog: {
      showOpenDialog: ask,
      showSaveDialog: ask,
      showMessageBox: ask,
      showErrorBox: (...words) => seen.output.push(...words),
    },
    Menu: { buildFromTemplate: checkMenu, setApplicationMenu: (menu) => (seen.menu = menu) },
    screen: {
      getDisplayMatching: () => (afterReady('screen'), { workArea: { x: 0, y: 0, width: 1920, height: 1080 } }),
    },
    protocol: {
      registerSchemesAsPrivileged: (schemes) => (
        rule(!ready, 'schemes are declared before ready'),
        (seen.schemes = schemes)
      ),
      handle: (_, handler) => (afterReady('protocol.handle'), (seen.fetch = handler)),
    },
    session: {
      get defaultSession() {
        return (afterReady('the session'), defaultSession);
      },
    },
  };

  const overrides = { platform, argv: ['holoform', ...args], env: { HOLOFORM_DATA: dataFolder } };
  const log = (line) => seen.output.push(line);
  const scope = {
    require: (name) => (name === 'electron' ? electron : createRequire(mainPath)(name)),
    __filename: mainPath,
    process: new Proxy(process, { get: (real, key) => overrides[key] ?? real[key] }),
    console: { log, error: log },
  };
  compileFunction(readFileSync(mainPath, 'utf8'), Object.keys(scope))(...Object.values(scope));
  return Object.assign(seen, { app, ipcMain, emitCancellable });
}
