import type { Notice } from '../protocol/events.js';
import type { RequestInput } from '../protocol/requests.js';
import type { AnalysisView, CurveView, LevelView } from '../protocol/views.js';
import type { ProgressiveMesh } from '../topology/progressive-mesh.js';
import type { Document, Surroundings } from './document.js';

const STILL_EARLIER: Notice = {
  tone: 'warning',
  title: 'The analysis was cancelled',
  message: 'The period matrix and its error are still the earlier ones.',
};

/** What can be found out about a model without changing its map. Each result is made on request, and kept. */
export class Studies {
  analysis: AnalysisView | undefined;
  /** For each of the file's vertices. */
  spherePositions: Float64Array | undefined;
  private readonly document: Document;
  private readonly around: Surroundings;
  private progressive: ProgressiveMesh | undefined;

  constructor(document: Document, around: Surroundings) {
    this.document = document;
    this.around = around;
  }

  async analyze(settings: RequestInput<'analyze'>): Promise<void> {
    const analysis = await this.around.lanes.replace(
      'analysis',
      async ({ run, warnings }) => {
        const { report, loops } = await this.document.withStructure((input) =>
          run('analyzeSubject', { ...input, ...settings }),
        );
        return { report, loops, warnings, ...settings };
      },
      { cancelled: this.analysis && STILL_EARLIER },
    );
    if (analysis) this.around.page.publish('analysis', (this.analysis = analysis));
  }

  async mapToSphere({ method }: RequestInput<'mapToSphere'>): Promise<void> {
    const { lanes, page } = this.around;
    const sphere = await lanes.replace('sphere', async ({ run, warnings }) => ({
      ...(await run('mapToSphere', { subject: this.document.subject, method })),
      warnings,
    }));
    if (!sphere) return;
    this.spherePositions = sphere.positions;
    page.publish('sphere', sphere.view);
    for (const message of sphere.warnings) page.notify({ tone: 'warning', title: 'About the sphere map', message });
  }

  level({ detail }: RequestInput<'level'>): Promise<LevelView | undefined> {
    return this.around.lanes.replace('stage', async ({ run }) => {
      const { progressive } = this;
      const level = await this.document.withStructure((input) => run('levelView', { ...input, progressive, detail }));
      this.progressive = level.progressive;
      return level.view;
    });
  }

  harmonicForm({ form }: RequestInput<'harmonicForm'>): Promise<Float32Array | undefined> {
    return this.around.lanes.replace('stage', async ({ run }) => {
      return (await this.document.withStructure((input) => run('harmonicValues', { ...input, form }))).values;
    });
  }

  curve({ vertices }: RequestInput<'curve'>): Promise<CurveView | undefined> {
    return this.around.lanes.replace('curve', async ({ run }) => {
      return (await this.document.withStructure((input) => run('curveView', { ...input, vertices }))).view;
    });
  }
}
