import { toErrorData } from '../core/errors.js';
import { defaultPool, type Pool } from '../jobs/pool/pool.js';
import type { ActionId } from '../protocol/actions.js';
import { FrameDecoder } from '../protocol/frames.js';
import { parseRequest, type Reply, type Request, type RequestInput, type RequestName } from '../protocol/requests.js';
import { Document, type Surroundings } from './document.js';
import { Home, pickedPath, type Picked } from './home.js';
import { Lanes } from './lanes.js';
import { Outputs } from './outputs.js';
import { Page } from './page.js';
import { Pairing } from './pairing.js';
import { Shelf } from './shelf.js';
import type { Shell } from './shell.js';
import { Steering } from './steering.js';
import { Studies } from './studies.js';
import type { Loaded } from './work/loading.js';

export interface SessionOptions {
  /** Where settings and unsaved work are kept. */
  dataFolder: string;
  send(frame: Uint8Array): void;
  shell?: Shell;
  pool?: Pool;
}

/** An open model, and all that works on it. */
interface Desk {
  document: Document;
  steering: Steering;
  studies: Studies;
  pairing: Pairing;
  outputs: Outputs;
}

type Choice = RequestInput<'answer'>['choice'];
type Handlers = { [Name in RequestName]: (input: RequestInput<Name>) => Reply<Name> | Promise<Reply<Name>> };

/** The app behind the window. It holds the work and answers the page, and leaves all that is heavy to the workers. */
export class Session {
  private readonly around: Surroundings & { shell?: Shell };
  private readonly decoder = new FrameDecoder();
  private readonly home: Home;
  private readonly shelf: Shelf;
  private desk: Desk | undefined;
  private answer: ((choice: Choice) => void) | undefined;

  /** A request about a model is answered with nothing while none is open. */
  private readonly handlers: Handlers = {
    hello: () => this.around.page.greet(),
    setTheme: ({ theme }) => this.home.setTheme(theme),
    showActions: ({ states }) => this.around.shell?.showActions(states),
    cancel: () => this.around.lanes.cancelAll(),

    open: async ({ source }) => this.openPicked(await this.home.resolve(source)),
    close: async () => void ((await this.mayDropWork()) && this.clearDesk()),
    answer: ({ choice }) => this.answer?.(choice),
    forget: (entry) => this.home.forget(entry),
    save: async ({ askWhere }) => void (await this.save(askWhere)),
    export: ({ kind }) => this.desk?.outputs.export(kind),
    saveScreenshot: ({ png }) => this.desk?.outputs.saveScreenshot(png),

    change: ({ label, settings, gesture }) => this.desk?.document.change(label, settings, gesture),
    drawSeam: (input) => this.desk?.steering.drawSeam(input),
    eraseSeam: (input) => this.desk?.steering.eraseSeam(input),
    moveIslands: (input) => this.desk?.steering.moveIslands(input),
    repack: () => this.desk?.document.editIslands('Repack', { kind: 'repack' }),
    undo: () => this.desk?.document.step(-1),
    redo: () => this.desk?.document.step(1),
    retry: () => this.desk?.document.refresh(),

    path: (input) => this.desk?.steering.path(input),
    seamRun: (input) => this.desk?.steering.seamRun(input),
    mix: (input) => this.desk?.steering.mix(input),
    level: (input) => this.desk?.studies.level(input),
    harmonicForm: (input) => this.desk?.studies.harmonicForm(input),
    mapToSphere: (input) => this.desk?.studies.mapToSphere(input),
    analyze: (input) => this.desk?.studies.analyze(input),
    curve: (input) => this.desk?.studies.curve(input),

    openPartner: async ({ source }) => {
      const picked = await this.home.resolve(source);
      if (picked) await this.desk?.pairing.open(picked.origin, picked.name);
    },
    compare: (input) => this.desk?.pairing.compare(input),
    match: (input) => this.desk?.pairing.findMatch(input),
    openLibrary: async ({ source }) => {
      await this.shelf.open(source);
      await this.shelf.rank(this.desk?.document.subject);
    },
  };

  constructor({ dataFolder, send, shell, pool = defaultPool() }: SessionOptions) {
    const page = new Page(send);
    this.around = { page, lanes: new Lanes(pool, page), shell };
    this.home = new Home(dataFolder, this.around);
    this.shelf = new Shelf(dataFolder, this.around);
    this.home.publish();
  }

  /** Takes one frame from the page. Returns false, having done nothing, where it is not part of a valid request. */
  receive(frame: unknown): boolean {
    if (!(frame instanceof Uint8Array)) return false;
    try {
      const message = this.decoder.push(frame);
      if (message !== undefined) void this.serve(parseRequest(message));
      return true;
    } catch {
      return false;
    }
  }

  /** Opens a file that the user named outside the page. It never rejects: the page explains a failure. */
  open(path: string): Promise<void> {
    return this.openPicked(pickedPath(path));
  }

  /** The same, for the second model of a match. */
  openPartner(path: string): Promise<void> {
    const { origin, name } = pickedPath(path);
    return this.desk?.pairing.open(origin, name) ?? this.open(path);
  }

  runAction(action: ActionId): void {
    this.around.page.send({ type: 'action', action });
  }

  clearRecentFiles(): void {
    this.home.clearRecent();
  }

  hasUnsavedWork(): boolean {
    return this.desk?.document.unsaved ?? false;
  }

  /** False where the user backs out, or it fails. */
  async save(askWhere = false): Promise<boolean> {
    const { desk } = this;
    const to = await desk?.outputs.save(askWhere);
    if (!desk || !to) return false;
    if (to.download) this.home.rememberCopy(desk.document);
    else this.home.remember(to.path);
    return true;
  }

  /** Unsaved work is kept for the next run to offer, unless it is to be discarded. */
  async dispose({ discard = false } = {}): Promise<void> {
    this.answer?.('cancel');
    this.around.lanes.drop('open', 'library');
    this.home.keepUnsaved(discard ? undefined : this.desk?.document);
    this.desk?.document.close();
    this.desk = undefined;
    await Promise.all([this.home.flush(), this.around.lanes.queue('write', async () => undefined)]);
  }

  private async serve<Name extends RequestName>({ id, name, input }: Request<Name>): Promise<void> {
    const { page } = this.around;
    try {
      page.send({ type: 'reply', id, value: await this.handlers[name](input) });
    } catch (error) {
      page.notify({ tone: 'error', title: 'That did not work', message: toErrorData(error).message });
      page.send({ type: 'reply', id });
    }
  }

  private async mayDropWork(): Promise<boolean> {
    const { page } = this.around;
    this.answer?.('cancel');
    if (!this.desk?.document.unsaved) return true;
    page.publish('question', this.desk.document.naming.name);
    const choice = await new Promise<Choice>((resolve) => {
      this.answer = (given) => {
        this.answer = undefined;
        page.clear('question');
        resolve(given);
      };
    });
    return choice === 'discard' || (choice === 'save' && (await this.save()));
  }

  /** The open work is asked about only once the new file has proved readable. */
  private async openPicked(picked: Picked | undefined): Promise<void> {
    if (!picked) return;
    const { origin, name, path, recovered } = picked;
    const loaded = await this.around.lanes.replace('open', ({ run }) => run('load', origin), {
      failure: `Could not open ${name}`,
    });
    if (!loaded || !(await this.mayDropWork())) return;
    const { document } = this.setDesk(loaded, picked);
    for (const notice of loaded.notices) this.around.page.notify(notice);
    if (path) this.home.remember(path);
    if (recovered) document.markSaved(undefined);
    await Promise.all([document.refresh(), this.shelf.rank(document.subject), recovered && this.home.adopt(recovered)]);
    if ('bytes' in origin && this.desk?.document === document && !document.unsaved) this.home.rememberCopy(document);
  }

  private setDesk(loaded: Loaded, { name, path, projectPath }: Picked): Desk {
    const { around } = this;
    this.desk?.document.close();
    const document = new Document(
      loaded,
      { name, path, projectPath },
      {
        ...around,
        onChange: () => this.showDocument(),
        onMap: () => {
          this.home.keepUnsaved(document);
          void pairing.carryTexture();
        },
      },
    );
    const [studies, pairing] = [new Studies(document, around), new Pairing(document, around)];
    const outputs = new Outputs({ document, studies, pairing }, around);
    this.desk = { document, studies, pairing, outputs, steering: new Steering(document, around.lanes) };
    around.page.publish('model', loaded.view);
    return this.desk;
  }

  private clearDesk(): void {
    this.desk?.document.close();
    this.desk = undefined;
    this.around.page.clear('model');
    this.showDocument();
  }

  private showDocument(): void {
    const document = this.desk?.document;
    this.around.page.publish('document', document?.view);
    this.around.shell?.showDocument(
      document && { name: document.naming.name, path: document.naming.path, unsaved: document.unsaved },
    );
    this.home.keepUnsaved(document);
  }
}
