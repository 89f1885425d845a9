import type { Match } from '../analysis/match/match-meshes.js';
import { canMatch } from '../protocol/matching.js';
import type { RequestInput } from '../protocol/requests.js';
import type { Document, Surroundings } from './document.js';
import type { Origin, Subject } from './work/loading.js';

/** The second model, and how the open one compares and matches with it. */
export class Pairing {
  match: Match | undefined;
  private readonly document: Document;
  private readonly around: Surroundings;
  private partner: Subject | undefined;

  constructor(document: Document, around: Surroundings) {
    this.document = document;
    this.around = around;
  }

  async open(origin: Origin, name: string): Promise<void> {
    const { lanes, page } = this.around;
    const loaded = await lanes.replace('partner', ({ run }) => run('load', origin), {
      failure: `Could not open ${name}`,
    });
    if (!loaded) return;
    for (const notice of loaded.notices) page.notify(notice);
    lanes.drop('compare', 'match', 'carry');
    page.clear('carried', 'match', 'comparison');
    [this.partner, this.match] = [loaded.subject, undefined];
    page.publish('partner', loaded.view);
    await Promise.all([
      canMatch(this.document.subject.mesh.pieces[0], loaded.subject.mesh.pieces[0]) &&
        this.findMatch({ landmarks: [] }),
      this.compare({}),
    ]);
  }

  async compare({ tolerance }: RequestInput<'compare'>): Promise<void> {
    const [a, b] = [this.document.subject, this.partner];
    const report =
      b && (await this.around.lanes.replace('compare', ({ run }) => run('compareSubjects', { a, b, tolerance })));
    if (report) this.around.page.publish('comparison', report);
  }

  async findMatch({ landmarks }: RequestInput<'match'>): Promise<void> {
    const [a, b] = [this.document.subject, this.partner];
    if (!b) return;
    const found = await this.around.lanes.replace('match', async ({ run, warnings }) => ({
      ...(await run('matchSubjects', { a, b, landmarks })),
      warnings,
    }));
    if (!found) return;
    this.match = found.match;
    this.around.page.publish('match', { ...found.view, warnings: found.warnings });
    await this.carryTexture();
  }

  /** To be called whenever the map or the match is new. */
  async carryTexture(): Promise<void> {
    const { subject: a, map } = this.document;
    const [b, inverse] = [this.partner, this.match?.inverse];
    if (!b || !inverse || !map) return;
    const input = { a, b, inverse, cornerUvs: map.draft.layout.cornerUvs, facts: map.view.facts };
    const carried = await this.around.lanes.replace('carry', ({ run }) => run('carryTexture', input));
    if (carried) this.around.page.publish('carried', carried);
  }
}
